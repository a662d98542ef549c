/*
 * The floor: the CPU time to read every byte of a mapped file once, and to map and unmap it as a first pass does.
 * Usage: floor DATA PASSES. Prints JSON with the seconds for one pass.
 */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* As the receiver's source maps a recording, and as much as Linux maps around each fault. */
enum { WINDOW_BYTES = 32 << 20, FAULT_BYTES = 64 << 10 };

/* The sums go here, so that the compiler cannot leave the reads out. */
static volatile uint64_t sink;

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

static const uint64_t *map(int file, size_t offset, size_t bytes) {
    const uint64_t *words = mmap(NULL, bytes, PROT_READ, MAP_SHARED, file, offset);
    if (words == MAP_FAILED) {
        perror("floor: mmap");
        exit(1);
    }
    for (size_t at = 0; at < bytes; at += FAULT_BYTES) {
        sink += words[at / sizeof *words];
    }
    return words;
}

static void read_all(const uint64_t *words, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += words[i];
    }
    sink += sum;
}

int main(int argc, char **argv) {
    const int passes = argc == 3 ? atoi(argv[2]) : 0;
    if (passes < 1) {
        fputs("usage: floor DATA PASSES\n", stderr);
        return 2;
    }
    const int file = open(argv[1], O_RDONLY);
    if (file < 0) {
        perror(argv[1]);
        return 2;
    }
    const size_t bytes = lseek(file, 0, SEEK_END);

    const uint64_t *words = map(file, 0, bytes);
    read_all(words, bytes / sizeof *words); /* Brings the file into the page cache. */
    double start = cpu_seconds();
    for (int pass = 0; pass < passes; pass++) {
        read_all(words, bytes / sizeof *words);
    }
    const double reading = (cpu_seconds() - start) / passes;
    munmap((void *)words, bytes);

    start = cpu_seconds();
    for (size_t offset = 0; offset < bytes; offset += WINDOW_BYTES) {
        const size_t size = bytes - offset < WINDOW_BYTES ? bytes - offset : WINDOW_BYTES;
        munmap((void *)map(file, offset, size), size);
    }
    printf("{\"read_seconds\": %.6f, \"map_seconds\": %.6f}\n", reading, cpu_seconds() - start);
    return 0;
}
