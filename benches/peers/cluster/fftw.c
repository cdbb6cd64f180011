// A full convolution of two complex128 .npy files through FFTW's MPI transform, for race.sh.
//
//   fftw make N    writes a.npy and b.npy, of N samples each
//   fftw race N    convolves them into theirs.raw, prints the times, and checks out.npy
//
// FFTW has no real 1-D transform over MPI, hence the complex data. It gets its best form: measured
// plans, made outside the clock, and spectra left in scrambled order.

#include <complex.h>
#include <fcntl.h>
#include <fftw3-mpi.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HEADER = 4096, SIZE = sizeof(fftw_complex), ROUNDS = 3 };

static void require(int condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "failed: %s\n", what);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

// How many of the `count` samples from `start` lie below `len`.
static ptrdiff_t within(ptrdiff_t start, ptrdiff_t count, ptrdiff_t len) {
    return start >= len ? 0 : start + count > len ? len - start : count;
}

// Reads samples from a file whose last bytes are `len` of them, and pads with zeros.
static void load(const char *name, ptrdiff_t len, fftw_complex *to, ptrdiff_t start, ptrdiff_t count) {
    int file = open(name, O_RDONLY);
    ptrdiff_t held = within(start, count, len), first = lseek(file, 0, SEEK_END) - len * SIZE;
    require(pread(file, to, held * SIZE, first + start * SIZE) == held * SIZE, name);
    memset(to + held, 0, (count - held) * SIZE);
    close(file);
}

static void make(const char *name, ptrdiff_t len) {
    FILE *file = fopen(name, "wb");
    char text[HEADER];
    snprintf(text, HEADER, "{'descr':'<c16','fortran_order':False,'shape':(%td,)}", len);
    fprintf(file, "\x93NUMPY%c%c\xf6\x0f%-4085s\n", 1, 0, text);
    for (ptrdiff_t i = 0; i < 2 * len; i++) {
        double part = drand48() - 0.5;
        fwrite(&part, sizeof part, 1, file);
    }
    require(fflush(file) == 0 && fsync(fileno(file)) == 0 && fclose(file) == 0, name);
}

static double now(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    return MPI_Wtime();
}

static void race(ptrdiff_t len, int rank) {
    ptrdiff_t n = 2 * len, count, start, spectrum_count, spectrum_start;
    unsigned out = FFTW_MEASURE | FFTW_MPI_SCRAMBLED_OUT, in = FFTW_MEASURE | FFTW_MPI_SCRAMBLED_IN;
    ptrdiff_t room = fftw_mpi_local_size_1d(n, MPI_COMM_WORLD, FFTW_FORWARD, out, &count, &start,
                                            &spectrum_count, &spectrum_start);
    fftw_complex *a = fftw_alloc_complex(room), *b = fftw_alloc_complex(room);
    fftw_set_timelimit(10);
    fftw_plan forward = fftw_mpi_plan_dft_1d(n, a, a, MPI_COMM_WORLD, FFTW_FORWARD, out);
    fftw_plan backward = fftw_mpi_plan_dft_1d(n, a, a, MPI_COMM_WORLD, FFTW_BACKWARD, in);
    require(forward && backward, "planning");

    ptrdiff_t kept = within(start, count, n - 1);
    for (int round = 0; round < ROUNDS; round++) {
        double begun = now();
        load("a.npy", len, a, start, count);
        load("b.npy", len, b, start, count);
        double loaded = now();
        fftw_mpi_execute_dft(forward, a, a);
        fftw_mpi_execute_dft(forward, b, b);
        for (ptrdiff_t i = 0; i < spectrum_count; i++) a[i] *= b[i] * (1.0 / n);
        fftw_execute(backward);
        double computed = now();
        int file = open("theirs.raw", O_WRONLY | O_CREAT, 0600);
        require(pwrite(file, a, kept * SIZE, start * SIZE) == kept * SIZE && !fdatasync(file), "writing");
        close(file);
        double ended = now();
        if (rank == 0) {
            printf("FFTW %.3f s, of which in memory %.3f s\n", ended - begun, computed - loaded);
            unlink("theirs.raw");
        }
    }
    load("out.npy", n - 1, b, start, count);
    for (ptrdiff_t i = 0; i < kept; i++) require(cabs(a[i] - b[i]) < 1e-13 * sqrt(len), "agreement");
}

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    fftw_mpi_init();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    require(argc == 3, "usage: fftw make|race N");
    if (strcmp(argv[1], "race") == 0) {
        race(atol(argv[2]), rank);
    } else if (rank == 0) {
        make("a.npy", atol(argv[2]));
        make("b.npy", atol(argv[2]));
    }
    return MPI_Finalize();
}
