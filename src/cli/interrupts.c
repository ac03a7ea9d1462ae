/* A signal that ended the process while it writes would leave temporary files behind. So it first
 * cancels the computation, which removes them, and takes effect after that. A second one takes
 * effect at once. */
#include "cli.h"

#include <signal.h>

enum { SIGNALS = 3 };

static const int signals[SIGNALS] = {SIGINT, SIGTERM, SIGHUP};
static struct sigaction before[SIGNALS];
static volatile sig_atomic_t pending;

static void note(int number)
{
    pending = number;
}

void interrupts_defer(void)
{
    struct sigaction action = {.sa_handler = note, .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    sigemptyset(&action.sa_mask);
    for (int i = 0; i < SIGNALS; i++)
        if (sigaction(signals[i], NULL, &before[i]) == 0 && before[i].sa_handler != SIG_IGN)
            sigaction(signals[i], &action, NULL);
}

bool interrupt_is_pending(void)
{
    return pending != 0;
}

void interrupts_resume(void)
{
    for (int i = 0; i < SIGNALS; i++)
        sigaction(signals[i], &before[i], NULL);
    if (pending)
        raise(pending);
}
