/* What each kind of processor offers. The route `portable` is plain C, for all others. */
#include "field.h"
#include "by_entries.h"
#include "by_tables.h"

typedef struct {
    const char *name;
    int (*is_supported)(void);
    Product *by_tables, *by_maps;
    int piece_bits, map_bytes;
} Route;

static int always(void) { return 1; }

static void by_tables_portable(const Field *F, const Matrix *C, const Matrix *A, const Matrix *B) {
    by_tables(F, C, A, B);
}

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_MSC_VER)
#include <immintrin.h>

/* With GFNI a map is an 8 x 8 matrix of bits. The empty statement keeps it in a register: Clang 14
 * and 19 would fold the load into vgf2p8affineqb, and encode its offset eight times too large. */
__attribute__((target("avx512f"))) INLINE __m512i load_bit_matrix(const uint8_t *at) {
    __m512i map = _mm512_broadcastq_epi64(_mm_loadl_epi64((const __m128i *)at));
    __asm__("" : "+v"(map));
    return map;
}

#define NAME(name) name##_gfni
#define TARGET __attribute__((target("avx512f,avx512bw,gfni")))
#define Vector __m512i
#define PIECE_BITS 8
#define MAP_BYTES 8
#define PLANES 4
#define LOAD_MAP(at) load_bit_matrix(at)
#define APPLY(map, x) _mm512_gf2p8affine_epi64_epi8(x, map, 0)
#include "by_maps.h"

/* With AVX2 a map is a table of the images of the 16 nibbles. */
#define NAME(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define Vector __m256i
#define PIECE_BITS 4
#define MAP_BYTES 16
#define PLANES 2
#define LOAD_MAP(at) _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(at)))
#define APPLY(map, x) _mm256_shuffle_epi8(map, x)
#include "by_maps.h"

__attribute__((target("avx2"))) static void by_tables_avx2(const Field *F, const Matrix *C,
                                                           const Matrix *A, const Matrix *B) {
    by_tables(F, C, A, B);
}

static int has_avx2(void) { return __builtin_cpu_supports("avx2"); }

static int has_gfni(void) {
    return has_avx2() && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("gfni");
}

#define VECTOR_ROUTES                                       \
    {"gfni", has_gfni, by_tables_avx2, by_maps_gfni, 8, 8}, \
    {"avx2", has_avx2, by_tables_avx2, by_maps_avx2, 4, 16},

#elif defined(__GNUC__) && defined(__AARCH64EL__) && defined(__ARM_NEON)
#include <arm_neon.h>

/* NEON has the same tables as AVX2, in vectors of half the length and twice as many registers. */
#define NAME(name) name##_neon
#define TARGET
#define Vector uint8x16_t
#define PIECE_BITS 4
#define MAP_BYTES 16
#define PLANES 4
#define LOAD_MAP(at) vld1q_u8(at)
#define APPLY(map, x) vqtbl1q_u8(map, x)
#include "by_maps.h"

#define VECTOR_ROUTES {"neon", always, by_tables_portable, by_maps_neon, 4, 16},

#else
#define VECTOR_ROUTES
#endif

/* The fastest comes first. */
static const Route ROUTES[] = {VECTOR_ROUTES {"portable", always, by_tables_portable, NULL, 0, 0}};
#define ROUTE_COUNT (sizeof ROUTES / sizeof *ROUTES)
