// Calls every function of radixon.h, rightly and wrongly, and compares with the definitions.

#include <complex.h>
#include <math.h>
#include <radixon.h>
#include <stdio.h>
#include <string.h>

static int failures;

static void expect(int holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "api.c:%d: %s (last error: %s)\n", line, what, radixon_error_message());
        failures++;
    }
}

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) expect((call) == RADIXON_STATUS_OK, #call, __LINE__)
#define FAILS(status, words, call)                                                      \
    expect((call) == RADIXON_STATUS_##status && strstr(radixon_error_message(), words), \
           #call, __LINE__)
#define NEAR(a, b, bound) expect(cabs((double complex)(a) - (b)) < (bound), #a, __LINE__)

enum { N = 8, BINS = N / 2 + 1 };
static const double X[N] = {3, 1, 4, 1, 5, 9, 2, 6};
static const radixon_direction FORWARD = RADIXON_DIRECTION_FORWARD;
static const radixon_direction INVERSE = RADIXON_DIRECTION_INVERSE;
static radixon_planner *planner;

// The Fourier transform of X, at k cycles in N samples.
static double complex fourier(double k) {
    double complex sum = 0;
    for (int j = 0; j < N; j++) sum += X[j] * cexp(-2 * acos(-1) * I * j * k / N);
    return sum;
}

static radixon_transform *transform(radixon_kind kind, radixon_precision precision) {
    radixon_transform *plan;
    OK(radixon_plan_transform(planner, kind, precision, N, RADIXON_NORM_BACKWARD, &plan));
    return plan;
}

#define TRANSFORMS(name, real, precision, bound)                                      \
    static void transforms_##name(void) {                                             \
        real x[N], y[N];                                                              \
        real complex z[2 * N], spectrum[2 * N];                                       \
        for (int j = 0; j < N; j++) z[j] = x[j] = (real)X[j], z[N + j] = I * x[j];    \
        radixon_transform *plan = transform(RADIXON_KIND_FFT, precision);             \
        OK(radixon_c2c_##name(plan, FORWARD, z, 2 * N, spectrum, 2 * N));             \
        for (int k = 0; k < N; k++) NEAR(spectrum[N + k], I * fourier(k), bound);     \
        OK(radixon_c2c_##name(plan, INVERSE, spectrum, N, spectrum, N));              \
        for (int j = 0; j < N; j++) NEAR(spectrum[j], X[j], bound);                   \
        radixon_transform_free(plan);                                                 \
                                                                                      \
        plan = transform(RADIXON_KIND_REAL_FFT, precision);                           \
        OK(radixon_r2c_##name(plan, x, N, spectrum, BINS));                           \
        for (int k = 0; k < BINS; k++) NEAR(spectrum[k], fourier(k), bound);          \
        OK(radixon_c2r_##name(plan, spectrum, BINS, y, N));                           \
        for (int j = 0; j < N; j++) NEAR(y[j], X[j], bound);                          \
        radixon_transform_free(plan);                                                 \
                                                                                      \
        OK(radixon_plan_zoom_fft(planner, precision, N, 3, 1.0, 2.5, N, &plan));      \
        OK(radixon_c2c_##name(plan, FORWARD, z, N, spectrum, 3));                     \
        for (int k = 0; k < 3; k++) NEAR(spectrum[k], fourier(1 + k / 2.0), bound);   \
        FAILS(INVALID, "inverse", radixon_c2c_##name(plan, INVERSE, spectrum, 3, z, N)); \
        radixon_transform_free(plan);                                                 \
                                                                                      \
        plan = transform(RADIXON_KIND_HARTLEY, precision);                            \
        OK(radixon_r2r_##name(plan, FORWARD, x, N, y, N));                            \
        NEAR(y[3], creal(fourier(3)) - cimag(fourier(3)), bound);                     \
        radixon_transform_free(plan);                                                 \
    }
TRANSFORMS(f32, float, RADIXON_PRECISION_F32, 1e-4)
TRANSFORMS(f64, double, RADIXON_PRECISION_F64, 1e-12)

// Output 1 of a cosine or sine transform of X, from its definition.
static double trigonometric(int type, int sine) {
    double pi = acos(-1), sum = 0;
    for (int j = 0; j < N; j++) {
        double cosines[] = {j / (N - 1.0), (j + .5) / N, j * 1.5 / N, (j + .5) * 1.5 / N};
        double sines[] = {(j + 1) * 2 / (N + 1.0), (j + .5) * 2 / N, (j + 1) * 1.5 / N, cosines[3]};
        int first = j == 0, last = j == N - 1;
        int halved = type == 2 ? (sine ? last : first) : type == 0 && !sine && (first || last);
        sum += (2 - halved) * X[j] * (sine ? sin(pi * sines[type]) : cos(pi * cosines[type]));
    }
    return sum;
}

static void kinds(void) {
    double results[RADIXON_KIND_HAAR_IN_PLACE + 1][N], y[N];
    for (radixon_kind kind = RADIXON_KIND_DCT1; kind <= RADIXON_KIND_HAAR_IN_PLACE; kind++) {
        radixon_transform *plan = transform(kind, RADIXON_PRECISION_F64);
        OK(radixon_r2r_f64(plan, FORWARD, X, N, results[kind], N));
        OK(radixon_r2r_f64(plan, INVERSE, results[kind], N, y, N));
        for (int j = 0; j < N; j++) NEAR(y[j], X[j], 1e-12);
        for (radixon_kind other = RADIXON_KIND_DCT1; other < kind; other++) {
            EXPECT(memcmp(results[kind], results[other], sizeof y) != 0);
        }
        radixon_transform_free(plan);
    }
    for (int type = 0; type < 4; type++) {
        NEAR(results[RADIXON_KIND_DCT1 + type][1], trigonometric(type, 0), 1e-12);
        NEAR(results[RADIXON_KIND_DST1 + type][1], trigonometric(type, 1), 1e-12);
    }
    EXPECT(results[RADIXON_KIND_WALSH][1] == -3 && results[RADIXON_KIND_WALSH_SEQUENCY][1] == -13);
    EXPECT(results[RADIXON_KIND_HAAR][1] == -13 && results[RADIXON_KIND_HAAR_IN_PLACE][1] == 2);
}

static void axes_and_contours(void) {
    radixon_transform *plan;
    size_t shape[] = {4, 2}, axis = 0, in, out;
    double complex z[N], y[6], w = 2, a = 1;
    OK(radixon_plan_transform_axes(planner, RADIXON_KIND_REAL_FFT, RADIXON_PRECISION_F64, shape, 2,
                                   &axis, 1, RADIXON_NORM_ORTHO, &plan));
    OK(radixon_transform_lens(plan, &in, &out));
    EXPECT(in == 8 && out == 6);
    OK(radixon_r2c_f64(plan, X, in, y, out));
    NEAR(y[1], (1 + 1 + 9 + 6) / 2.0, 1e-12);
    NEAR(y[2], (3 - 4 * I - 5 + 2 * I) / 2.0, 1e-12);
    radixon_transform_free(plan);

    for (int j = 0; j < N; j++) z[j] = X[j];
    OK(radixon_plan_czt(planner, RADIXON_PRECISION_F64, 3, 2, &w, &a, &plan));
    OK(radixon_c2c_f64(plan, FORWARD, z, 3, y, 2));
    NEAR(y[1], 3 + 1 * 2 + 4 * 4, 1e-12);
    radixon_transform_free(plan);
}

#define CONVOLUTION(name, type, element)                                                          \
    static void convolution_##name(void) {                                                        \
        type a[] = {1, 2, 3}, b[] = {1, 10}, y[4];                                                \
        size_t a_len = 3, b_len = 2, len;                                                         \
        radixon_convolution *plan;                                                                \
        OK(radixon_plan_convolution(planner, element, &a_len, &b_len, 1, RADIXON_MODE_FULL, &plan)); \
        OK(radixon_convolution_output_len(plan, &len));                                           \
        OK(radixon_convolve_##name(plan, a, 3, b, 2, y, len));                                    \
        EXPECT(len == 4 && y[0] == 1 && y[1] == 12 && y[2] == 23 && y[3] == 30);                  \
        FAILS(LENGTH, "needs 4", radixon_convolve_##name(plan, a, 3, b, 2, y, 3));                \
        FAILS(INVALID, "overlaps", radixon_convolve_##name(plan, a, 3, y + 2, 2, y, 4));          \
        FAILS(NULL, "second input", radixon_convolve_##name(plan, a, 3, NULL, 2, y, 4));          \
        radixon_convolution_free(plan);                                                           \
        OK(radixon_plan_correlation(planner, element, &a_len, &b_len, 1, RADIXON_MODE_VALID, &plan)); \
        OK(radixon_convolve_##name(plan, a, 3, b, 2, y, 2));                                      \
        EXPECT(y[0] == 21 && y[1] == 32);                                                         \
        radixon_convolution_free(plan);                                                           \
    }
CONVOLUTION(f32, float, RADIXON_TYPE_F32)
CONVOLUTION(f64, double, RADIXON_TYPE_F64)
CONVOLUTION(cf32, radixon_cf32, RADIXON_TYPE_CF32)
CONVOLUTION(cf64, radixon_cf64, RADIXON_TYPE_CF64)
CONVOLUTION(i64, int64_t, RADIXON_TYPE_I64)

static void modes(void) {
    int64_t a[] = {1, 2, 3, 4}, b[] = {5, 6, 7, 8}, huge[] = {INT64_MAX, 0, 0, 0}, y[4];
    const radixon_mode all[] = {RADIXON_MODE_SAME, RADIXON_MODE_CYCLIC, RADIXON_MODE_NEGACYCLIC,
                                RADIXON_MODE_DYADIC};
    const int64_t first[] = {16, 66, -56, 70};
    size_t len = 4, square[] = {2, 2};
    radixon_convolution *plan;
    for (int k = 0; k < 4; k++) {
        OK(radixon_plan_convolution(planner, RADIXON_TYPE_I64, &len, &len, 1, all[k], &plan));
        OK(radixon_convolve_i64(plan, a, 4, b, 4, y, 4));
        EXPECT(y[0] == first[k]);
        FAILS(OVERFLOW, "does not fit", radixon_convolve_i64(plan, huge, 4, b, 4, y, 4));
        radixon_convolution_free(plan);
    }
    OK(radixon_plan_convolution(planner, RADIXON_TYPE_I64, square, square, 2, RADIXON_MODE_VALID, &plan));
    OK(radixon_convolve_i64(plan, a, 4, b, 4, y, 1));
    EXPECT(y[0] == 60);
    radixon_convolution_free(plan);
}

#define FILTER(name, type)                                                        \
    static void filter_##name(void) {                                             \
        type taps[] = {1, 0, 2}, x[] = {1, 10, 100}, y[3];                        \
        radixon_filter *filter;                                                   \
        OK(radixon_plan_filter_##name(planner, taps, 3, 2, &filter));             \
        OK(radixon_filter_process_##name(filter, x, y, 2));                       \
        FAILS(LENGTH, "has 3", radixon_filter_process_##name(filter, x, y, 3));   \
        OK(radixon_filter_process_##name(filter, y, y, 2));                       \
        EXPECT(y[0] == 3 && y[1] == 30);                                          \
        size_t delay = SIZE_MAX;                                                  \
        OK(radixon_filter_swap_##name(filter, taps + 2, 1, 1000, &delay));        \
        EXPECT(delay < 1000);                                                     \
        FAILS(BUSY, "fading", radixon_filter_swap_##name(filter, taps, 1, 1000, NULL)); \
        OK(radixon_filter_reset(filter));                                         \
        OK(radixon_filter_process_##name(filter, x, y, 2));                       \
        EXPECT(y[0] == 2 && y[1] == 20);                                          \
        radixon_filter_free(filter);                                              \
        FAILS(NULL, "response", radixon_plan_filter_##name(planner, NULL, 3, 2, &filter)); \
        FAILS(NULL, "filter", radixon_filter_process_##name(filter, x, y, 2));    \
    }
FILTER(f32, float)
FILTER(f64, double)
FILTER(cf32, radixon_cf32)
FILTER(cf64, radixon_cf64)

static void mistakes(void) {
    const radixon_kind fft = RADIXON_KIND_FFT;
    const radixon_precision f64 = RADIXON_PRECISION_F64;
    const radixon_norm norm = RADIXON_NORM_UNSCALED;
    double complex z[N + 1] = {0}, y[N];
    float complex single[N] = {0};
    size_t len = N, axis = 1;
    radixon_transform *plan = transform(fft, f64), *none = plan;
    FAILS(NULL, "plan", radixon_c2c_f64(NULL, FORWARD, z, N, y, N));
    FAILS(NULL, "input", radixon_c2c_f64(plan, FORWARD, NULL, N, y, N));
    FAILS(NULL, "output", radixon_c2c_f64(plan, FORWARD, z, N, NULL, N));
    FAILS(NULL, "output_len", radixon_transform_lens(plan, &len, NULL));
    FAILS(LENGTH, "multiple of 8", radixon_c2c_f64(plan, FORWARD, z, 7, y, 7));
    FAILS(LENGTH, "output has 7", radixon_c2c_f64(plan, FORWARD, z, N, y, 7));
    FAILS(LENGTH, "cannot have", radixon_c2c_f64(plan, FORWARD, z, SIZE_MAX, y, N));
    FAILS(INVALID, "overlaps", radixon_c2c_f64(plan, FORWARD, z, N, z + 1, N));
    FAILS(INVALID, "needs complex f64", radixon_c2c_f32(plan, FORWARD, single, N, single, N));
    FAILS(INVALID, "needs complex f64", radixon_r2c_f64(plan, X, N, y, BINS));
    FAILS(INVALID, "2 is no radixon_direction", radixon_c2c_f64(plan, 2, z, N, y, N));
    OK(radixon_c2c_f64(plan, FORWARD, z, 0, y, 0));
    radixon_transform_free(plan);

    FAILS(NULL, "planner", radixon_plan_transform(NULL, fft, f64, N, norm, &none));
    EXPECT(none == NULL);
    FAILS(NULL, "result", radixon_plan_transform(planner, fft, f64, N, norm, NULL));
    FAILS(NULL, "result", radixon_planner_new(1, NULL));
    FAILS(INVALID, "at least 1", radixon_plan_transform(planner, fft, f64, 0, norm, &none));
    FAILS(INVALID, "99 is no radixon_kind", radixon_plan_transform(planner, 99, f64, N, norm, &none));
    FAILS(INVALID, "power of two",
          radixon_plan_transform(planner, RADIXON_KIND_WALSH, f64, 6, norm, &none));
    FAILS(ALLOCATION, "bytes", radixon_plan_transform(planner, fft, f64, SIZE_MAX, norm, &none));
    FAILS(INVALID, "no axis 1",
          radixon_plan_transform_axes(planner, fft, f64, &len, 1, &axis, 1, norm, &none));
    FAILS(NULL, "shape",
          radixon_plan_transform_axes(planner, fft, f64, NULL, 1, &axis, 1, norm, &none));
    radixon_transform_free(NULL);
}

int main(void) {
    EXPECT(strchr(radixon_version(), '.') != NULL && *radixon_error_message() == '\0');
    OK(radixon_planner_new(1, &planner));
    transforms_f32(), transforms_f64(), kinds(), axes_and_contours();
    convolution_f32(), convolution_f64(), convolution_cf32(), convolution_cf64(), convolution_i64();
    filter_f32(), filter_f64(), filter_cf32(), filter_cf64();
    modes();
    mistakes();
    radixon_planner_free(planner);
    return failures != 0;
}
