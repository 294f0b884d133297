/* The same bits come back under traps, flush-to-zero and directed rounding, and the mode survives. */
#include <fenv.h>

#include "workload.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
static uint64_t get_mode(void) { return _mm_getcsr(); }
static void set_mode(uint64_t mode) { _mm_setcsr((unsigned)mode); }
/* Set a bit of MXCSR to mask its trap. */
static const uint64_t DEFAULT_MODE = 0x1f80, MODES[] = {0x1100, 0x0000, 0x9fc0, 0x3f80, 0x5f80, 0x7f80, 0xe040};
#elif defined(__aarch64__)
static uint64_t get_mode(void) {
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
static void set_mode(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
static const uint64_t DEFAULT_MODE = 0, MODES[] = {0x1f00, 1 << 24, 1 << 22, 2 << 22, 3 << 22};
#endif

static uint64_t host_mode;

static int32_t in_host_mode(double done, void *user) {
    (void)done, (void)user;
    CHECK(get_mode() == host_mode);
    return 0;
}

int main(void) {
    static Inputs inputs;
    make_inputs(&inputs);
    uint64_t hashes[COUNT(MODES)];
    /* The strange modes come first, so that tables made on first use are made under one. */
    for (size_t k = 0; k < COUNT(MODES); k++) {
        feclearexcept(FE_ALL_EXCEPT);
        set_mode(MODES[k]);
        host_mode = get_mode();
        hashes[k] = hash_everything(&inputs, in_host_mode);
        INVALID(agcd_options_set_norm(inputs.options[0], NAN), "`r`");
        CHECK(get_mode() == host_mode && !fetestexcept(FE_ALL_EXCEPT));
        set_mode(DEFAULT_MODE);
    }
    const uint64_t expected = hash_everything(&inputs, NULL);
    for (size_t k = 0; k < COUNT(MODES); k++) CHECK(hashes[k] == expected);
    free_inputs(&inputs);
    return 0;
}
