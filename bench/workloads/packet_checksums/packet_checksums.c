#include "../../support/support.h"

typedef struct { uint32_t crc, adler; uint8_t payload[1440]; } Packet;
static uint32_t table[256];

static uint32_t crc32(const uint8_t *data, int size) {
    uint32_t crc = ~0u;
    while (size--) crc = table[(crc ^ *data++) & 0xFF] ^ crc >> 8;
    return ~crc;
}

static uint32_t adler32(const uint8_t *data, int size) {
    uint32_t low = 1, high = 0;
    while (size--) {
        low = (low + *data++) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

int main(void) {
    for (uint32_t n = 0; n < 256; n++) {
        uint32_t value = n;
        for (int bit = 0; bit < 8; bit++) value = value & 1 ? value >> 1 ^ 0xEDB88320 : value >> 1;
        table[n] = value;
    }
    Random random = NEW_RANDOM;
    Packet packet;
    i64 checksum = 0;
    for (int packets = read_size(); packets > 0; packets--) {
        int size = 40 + below(&random, 1401);
        for (int i = 0; i < size; i++) packet.payload[i] = below(&random, 256);
        packet.crc = crc32(packet.payload, size);
        packet.adler = adler32(packet.payload, size);
        if (below(&random, 7) == 0) ((uint8_t *)&packet)[below(&random, size + 8)] ^= 0x10;
        if (crc32(packet.payload, size) == packet.crc && adler32(packet.payload, size) == packet.adler)
            checksum = (checksum * 31 + (packet.crc >> 16 | packet.adler << 16)) % 1000000007;
    }
    print_int(checksum);
}
