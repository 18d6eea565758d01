/* Ordinary firmware work with no kernel, for QEMU and for us. With an FPU it is signal processing, and otherwise integers. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT 256

static uint32_t seed = 1;

static uint32_t next(void)
{
    return seed = seed * 1664525u + 1013904223u;
}

#ifdef __ARM_FP

static float samples[COUNT], matrix[8][8], squared[8][8];

__attribute__((noinline)) static float lowPass(void)
{
    static float z1, z2;
    float energy = 0;
    for (int i = 0; i < COUNT; i++) {
        const float out = 0.0675f * samples[i] + z1;
        z1 = 0.135f * samples[i] + 1.143f * out + z2;
        z2 = 0.0675f * samples[i] - 0.413f * out;
        energy += out * out;
        samples[i] = out > 0.5f ? 0.5f : out;
    }
    return __builtin_sqrtf(energy / COUNT);
}

__attribute__((noinline)) static float square(void)
{
    for (int row = 0; row < 8; row++)
        for (int column = 0; column < 8; column++) {
            float sum = 0;
            for (int k = 0; k < 8; k++) sum += matrix[row][k] * matrix[k][column];
            squared[row][column] = sum / (1 + sum * sum);
        }
    return squared[seed >> 29][3];
}

static uint32_t work(void)
{
    for (int i = 0; i < COUNT; i++) samples[i] = (int16_t)(next() >> 16) / 32768.0f;
    const float level = lowPass();
    for (int i = 0; i < 64; i++) matrix[i / 8][i % 8] = samples[i] / level;
    return (int32_t)(1e6f * (level + square()));
}

#else

static uint16_t values[COUNT];

__attribute__((noinline)) static uint32_t crc16(const uint8_t *bytes, int length)
{
    uint16_t crc = 0xFFFF;
    while (length--) {
        crc ^= *bytes++ << 8;
        for (int bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1;
    }
    return crc;
}

__attribute__((noinline)) static uint32_t smooth(void)
{
    uint32_t peaks = 0;
    for (int i = 4; i < COUNT; i++) {
        int32_t sum = 0;
        for (int back = 0; back < 5; back++) sum += values[i - back] * (5 - back);
        peaks += sum / 15 > 40000;
    }
    return peaks;
}

static int ascending(const void *a, const void *b)
{
    return *(const uint16_t *)a - *(const uint16_t *)b;
}

static uint32_t work(void)
{
    char text[24];
    for (int i = 0; i < COUNT; i++) values[i] = next() >> 16;
    const uint32_t peaks = smooth();
    qsort(values, COUNT / 8, sizeof values[0], ascending);
    const int length = snprintf(text, sizeof text, "%lu,%u", peaks, values[7]);
    return crc16((uint8_t *)text, length) + crc16((uint8_t *)values, COUNT / 2);
}

#endif

int main(void)
{
    uint32_t checksum = 0;
    for (int round = 0; round < ROUNDS; round++) checksum = checksum * 31 + work();
    printf("%08lx\n", checksum);
    exit(0);
}
