#include "../../support/support.h"

enum { SAMPLES = 22050, TAP_COUNT = 15, FILTERED = SAMPLES - TAP_COUNT + 1 };
static const int16_t TAPS[TAP_COUNT] = {-2, -5, -4, 6, 28, 58, 86, 178, 86, 58, 28, 6, -4, -5, -2};

static int16_t clip(int sample) { return sample < INT16_MIN ? INT16_MIN : sample > INT16_MAX ? INT16_MAX : sample; }

static void record(Random *random, int16_t *samples) {
    int step = 200 + below(random, 1801);
    for (int i = 0; i < SAMPLES; i++) samples[i] = abs((i * step & 65535) - 32768) - 16384 + below(random, 4001) - 2000;
}

static void low_pass(const int16_t *samples, int16_t *filtered, int count) {
    for (int i = 0; i < count; i++) {
        int sum = 0;
        for (int tap = 0; tap < TAP_COUNT; tap++) sum += samples[i + tap] * TAPS[tap];
        filtered[i] = clip(sum / 512);
    }
}

static void echo(int16_t *samples, int count, int delay) {
    for (int i = delay; i < count; i++) samples[i] = clip(samples[i] + samples[i - delay] * 5 / 8);
}

static int resample(const int16_t *samples, int count, int step, int16_t *stretched) {
    int made = 0;
    for (int position = 0; (position >> 8) + 1 < count; position += step) {
        int at = position >> 8, fraction = position & 255;
        stretched[made++] = (samples[at] * (256 - fraction) + samples[at + 1] * fraction) / 256;
    }
    return made;
}

static i64 level(const int16_t *samples, int count) {
    i64 energy = 0;
    int peak = 0;
    for (int i = 0; i < count; i++) {
        energy += samples[i] * samples[i];
        if (abs(samples[i]) > peak) peak = abs(samples[i]);
    }
    return energy + peak;
}

int main(void) {
    static int16_t samples[SAMPLES], filtered[FILTERED], stretched[2 * SAMPLES];
    Random random = NEW_RANDOM;
    i64 checksum = 0;
    for (int clips = read_size(); clips > 0; clips--) {
        record(&random, samples);
        low_pass(samples, filtered, FILTERED);
        echo(filtered, FILTERED, 500 + below(&random, 3001));
        int count = resample(filtered, FILTERED, 200 + below(&random, 151), stretched);
        checksum = (checksum * 31 + level(stretched, count)) % 1000000007;
    }
    print_int(checksum);
}
