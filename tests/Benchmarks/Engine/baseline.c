/* The periodic ambiguity peak of a polyphase set, on FFTW in double precision.
 *
 *   baseline FILE SIZE LENGTH ALPHABET DELAYS DOPPLERS THREADS [TRIES PLANS]
 *
 * FILE holds 32-bit exponents, row by row. Prints the peak, the seconds and the transform length.
 * Each pair i <= j and Doppler takes one product of stored spectra and one backward transform. Binary sets use real
 * transforms. The length is the fastest of the exact one and several padded ones. Planning is not timed.
 * The time is the least of up to TRIES runs, or ten. PLANS is a file that keeps the measured plans between runs.
 */
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

static int size, length, alphabet, delays, dopplers, real, window, first;
static int *exponents;
static double complex *roots, *turns;

typedef struct {
    int points, bins;
    fftw_plan forward, backward;
} Plan;

static Plan plan(int points) {
    Plan p = {points, real ? points / 2 + 1 : points, NULL, NULL};
    fftw_complex *a = fftw_alloc_complex(points), *b = fftw_alloc_complex(points);
    p.forward = real ? fftw_plan_dft_r2c_1d(points, (double *)a, b, FFTW_MEASURE)
                     : fftw_plan_dft_1d(points, a, b, FFTW_FORWARD, FFTW_MEASURE | FFTW_DESTROY_INPUT);
    p.backward = real ? fftw_plan_dft_c2r_1d(points, a, (double *)b, FFTW_MEASURE)
                      : fftw_plan_dft_1d(points, a, b, FFTW_BACKWARD, FFTW_MEASURE | FFTW_DESTROY_INPUT);
    fftw_free(a);
    fftw_free(b);
    return p;
}

/* The spectrum of `count` entries of a row from index `start`, turned by a Doppler and padded with zeros. */
static void spectrum(Plan p, int row, int start, int count, int doppler, fftw_complex *work, fftw_complex *out) {
    const int *e = exponents + (size_t)row * length;
    int t = (start + length) % length, phase = 0, step = (doppler + length) % length;
    for (int k = 0; k < p.points; k++) {
        double complex x = k < count ? roots[e[t]] : 0;
        if (real) ((double *)work)[k] = creal(x);
        else work[k] = doppler ? x * turns[phase] : x;
        if (++t == length) t = 0;
        if ((phase += step) >= length) phase -= length;
    }
    if (real) fftw_execute_dft_r2c(p.forward, (double *)work, out);
    else fftw_execute_dft(p.forward, work, out);
}

/* The greatest squared magnitude in the window, times points^2. */
static double correlate(Plan p, const fftw_complex *restrict x, const fftw_complex *restrict y, int origin,
                        fftw_complex *restrict work, fftw_complex *restrict out) {
    double most = 0, *values = (double *)out;
    for (int k = 0; k < p.bins; k++) work[k] = conj(x[k]) * y[k];
    if (real) {
        fftw_execute_dft_c2r(p.backward, work, values);
        if (origin) values[-first] = 0;
        for (int d = 0; d < window; d++) most = fmax(most, values[d] * values[d]);
    } else {
        fftw_execute_dft(p.backward, work, out);
        if (origin) out[-first] = 0;
        for (int d = 0; d < window; d++)
            most = fmax(most, values[2 * d] * values[2 * d] + values[2 * d + 1] * values[2 * d + 1]);
    }
    return most;
}

static double trial(Plan p) {
    fftw_complex *x = fftw_alloc_complex(p.points), *a = fftw_alloc_complex(p.points);
    fftw_complex *b = fftw_alloc_complex(p.points);
    double best = 1e9;
    spectrum(p, 0, 0, length, 0, a, x);
    for (int run = 0; run < 50; run++) {
        double began = omp_get_wtime();
        correlate(p, x, x, 1, a, b);
        best = fmin(best, omp_get_wtime() - began);
    }
    fftw_free(x);
    fftw_free(a);
    fftw_free(b);
    return best;
}

/* Tries the exact length, and the least padded length of each form odd * 2^k that is at most a quarter too long. */
static Plan fastest(void) {
    static const int odd[] = {1, 3, 5, 7, 9, 15, 21, 25, 27, 81};
    Plan best = plan(length);
    double least = trial(best);
    for (size_t k = 0; k < sizeof odd / sizeof *odd; k++) {
        int points = odd[k];
        while (points < length + window - 1) points *= 2;
        if (points > 1.25 * (length + window)) continue;
        Plan p = plan(points);
        double seconds = trial(p);
        if (seconds < least) least = seconds, best = p;
    }
    return best;
}

static double peak(Plan p) {
    size_t stride = (p.bins + 3) / 4 * 4;
    fftw_complex *rights = fftw_alloc_complex(stride * size);
    double most = 0;
#pragma omp parallel reduction(max : most)
    {
        fftw_complex *x = fftw_alloc_complex(p.points), *a = fftw_alloc_complex(p.points);
        fftw_complex *b = fftw_alloc_complex(p.points);
#pragma omp for
        for (int j = 0; j < size; j++) spectrum(p, j, first, p.points, 0, a, rights + stride * j);
#pragma omp for schedule(dynamic) collapse(2)
        for (int i = 0; i < size; i++)
            for (int v = 1 - dopplers; v < dopplers; v++) {
                spectrum(p, i, 0, length, v, a, x);
                for (int j = i; j < size; j++)
                    most = fmax(most, correlate(p, x, rights + stride * j, i == j && v == 0, a, b));
            }
        fftw_free(x);
        fftw_free(a);
        fftw_free(b);
    }
    fftw_free(rights);
    return sqrt(most) / p.points;
}

static double complex *powers(int order) {
    double complex *table = malloc(order * sizeof *table);
    for (int k = 0; k < order; k++) table[k] = cexp(2 * M_PI * I * k / order);
    return table;
}

int main(int count, char **arguments) {
    if (count != 8 && count != 10) return 2;
    int tries = count == 10 ? atoi(arguments[8]) : 10;
    size = atoi(arguments[2]), length = atoi(arguments[3]), alphabet = atoi(arguments[4]);
    delays = atoi(arguments[5]), dopplers = atoi(arguments[6]);
    omp_set_num_threads(atoi(arguments[7]));
    real = alphabet == 2 && dopplers == 1;
    window = 2 * delays - 1 < length ? 2 * delays - 1 : length;
    first = -((window - 1) / 2);
    size_t entries = (size_t)size * length;
    exponents = malloc(entries * sizeof *exponents);
    FILE *file = fopen(arguments[1], "rb");
    if (!file || fread(exponents, sizeof *exponents, entries, file) != entries) return 2;
    fclose(file);
    roots = powers(alphabet), turns = powers(length);
    if (count == 10) fftw_import_wisdom_from_filename(arguments[9]);
    Plan p = fastest();
    if (count == 10) fftw_export_wisdom_to_filename(arguments[9]);
    double found = 0, best = 1e9, spent = 0;
    for (int run = 0; run < tries && spent < 5; run++) {
        double began = omp_get_wtime();
        found = peak(p);
        double seconds = omp_get_wtime() - began;
        best = fmin(best, seconds), spent += seconds;
    }
    printf("%.12g %.6f %d\n", found, best, p.points);
    return 0;
}
