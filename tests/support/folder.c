#include "support/folder.h"

#include "support/test.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATH_BYTES = 1024 };

static char folder[sizeof BUILD_DIR + 48];

/* Counts what a directory holds, and may remove all of it. */
static size_t visit(const char *path, bool removes)
{
    size_t count = 0;
    DIR *directory = opendir(path);
    if (!directory)
        return 0;
    for (const struct dirent *entry; (entry = readdir(directory));) {
        char inner[PATH_BYTES];
        if (entry->d_name[0] == '.' ||
            snprintf(inner, sizeof inner, "%s/%s", path, entry->d_name) >= PATH_BYTES)
            continue;
        count++;
        if (removes) {
            visit(inner, true);
            remove(inner);
        }
    }
    closedir(directory);
    return count;
}

static void remove_folder(void)
{
    visit(folder, true);
    remove(folder);
}

const char *folder_fresh(void)
{
    if (!folder[0]) {
        snprintf(folder, sizeof folder, "%s/folder%ld", BUILD_DIR, (long)getpid());
        atexit(remove_folder);
    }
    remove_folder();
    CHECK(mkdir(folder, 0777) == 0);
    return folder;
}

const char *folder_path(const char *name)
{
    static char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s", folder[0] ? folder : folder_fresh(), name);
    return path;
}

const char *folder_write(const char *name, const char *bytes, size_t count)
{
    const char *path = folder_path(name);
    FILE *file = fopen(path, "wb");
    if (CHECK(file)) {
        CHECK(fwrite(bytes, 1, count, file) == count);
        fclose(file);
    }
    return path;
}

size_t folder_file_count(void)
{
    return visit(folder, false);
}
