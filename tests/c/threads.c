/* Threads with small stacks share options, curves and a result; then a forked child does the same work. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "workload.h"

/* Valgrind is a hundred times slower. */
#ifdef BRIEF
enum { THREADS = 2, LARGE = 101 };
#else
enum { THREADS = 4, LARGE = 1001 };
#endif
enum { STACK = 256 << 10 };

static Inputs inputs;
static agcd_result *shared;

static void *work(void *out) {
    uint64_t *hashes = out;
    CHECK(!strcmp(agcd_last_error(), ""));
    hashes[0] = hash_result(shared);
    hashes[1] = hash_everything(&inputs, NULL);
    /* The deepest calls at the highest degrees. */
    agcd_result *large;
    OK(agcd_compute(inputs.numbers, LARGE, inputs.numbers + LARGE, LARGE, NULL, &large));
    agcd_result_free(large);
    return NULL;
}

int main(void) {
    make_inputs(&inputs);
    OK(agcd_compute(inputs.multiple[0], 25, inputs.multiple[1], 25, NULL, &shared));
    INVALID(agcd_options_set_norm(NULL, 2), "`options`");
    pthread_t threads[THREADS];
    pthread_attr_t small;
    uint64_t hashes[THREADS][2];
    CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, STACK));
    for (int k = 0; k < THREADS; k++) CHECK(!pthread_create(&threads[k], &small, work, hashes[k]));
    for (int k = 0; k < THREADS; k++) CHECK(!pthread_join(threads[k], NULL));
    const uint64_t expected = hash_everything(&inputs, NULL);
    for (int k = 0; k < THREADS; k++) CHECK(hashes[k][0] == hash_result(shared) && hashes[k][1] == expected);

    const pid_t child = fork();
    int status = 0;
    if (child == 0) {
        alarm(600);
        CHECK(hash_everything(&inputs, NULL) == expected);
    } else {
        CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    }
    agcd_result_free(shared);
    free_inputs(&inputs);
    return 0;
}
