/* What the machine is, and what one of its threads can do. */
#ifndef TESTS_BENCH_MACHINE_H
#define TESTS_BENCH_MACHINE_H

/* Prints a sentence on the processor, the memory, the compiler and the BLAS. */
void machine_describe(void);

/* Real operations a second in a large ZGEMM, at 8 to a complex multiply and add. */
double machine_flop_rate(void);

/* Bytes a second in reading an array that is far larger than the caches. */
double machine_read_rate(void);

#endif
