// Finds the pitch of a tone, with a real Fourier transform.
//
//     cc spectrum.c $(pkg-config --cflags --libs radixon) -lm

#include <complex.h>
#include <math.h>
#include <radixon.h>
#include <stdio.h>
#include <stdlib.h>

enum { RATE = 8000, SAMPLES = 2000, BINS = SAMPLES / 2 + 1, PITCH = 440 };

static void check(radixon_status status) {
    if (status != RADIXON_STATUS_OK) {
        fprintf(stderr, "radixon: %s\n", radixon_error_message());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    float tone[SAMPLES];
    for (int j = 0; j < SAMPLES; j++) {
        tone[j] = (float)sin(2 * acos(-1) * PITCH * j / RATE);
    }

    radixon_planner *planner;
    radixon_transform *plan;
    check(radixon_planner_new(1, &planner));
    check(radixon_plan_transform(planner, RADIXON_KIND_REAL_FFT, RADIXON_PRECISION_F32, SAMPLES,
                                 RADIXON_NORM_FORWARD, &plan));
    radixon_planner_free(planner);

    float complex spectrum[BINS];
    check(radixon_r2c_f32(plan, tone, SAMPLES, spectrum, BINS));
    radixon_transform_free(plan);

    int peak = 0;
    for (int k = 1; k < BINS; k++) {
        if (cabsf(spectrum[k]) > cabsf(spectrum[peak])) peak = k;
    }
    printf("%d Hz, amplitude %.3f\n", peak * RATE / SAMPLES, 2 * cabsf(spectrum[peak]));
    return EXIT_SUCCESS;
}
