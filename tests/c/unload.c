/* Loads the library named by the argument, uses it with threads and unloads it, again and again:
 * on the main thread, and on threads that end after it is gone. */
#define _GNU_SOURCE
#include <agcd.h>
#include <assert.h>
#include <dirent.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#define LOAD(name) __typeof__(agcd_##name) *name; *(void **)&name = dlsym(library, "agcd_" #name)

static size_t threads = 1;

static void *cycle(void *path) {
    static const double points[] = {0, 0, 1, 1, 0, 1, 1, 0};
    const agcd_curve curves[] = {{points, NULL, 2, 2}, {points + 4, NULL, 2, 2}, {points, NULL, 4, 2}};
    void *library = dlopen(path, RTLD_NOW);
    assert(library);
    LOAD(hits_new);
    LOAD(hits_free);
    LOAD(intersect_all);
    agcd_hits *hits = hits_new();
    assert(intersect_all(curves, 3, 0, threads, hits) == AGCD_OK && intersect_all(curves, 3, -1, threads, hits) != AGCD_OK);
    hits_free(hits);
    assert(dlclose(library) == 0);
    return NULL;
}

static int thread_count(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

int main(int argc, char **argv) {
    assert(argc == 3);
    const int before = thread_count();
    /* Without threads it really goes away. */
    for (int k = 0; k < 5; k++) cycle(argv[1]);
    assert(!dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD));
    threads = 3;
    /* With more cycles than a process has thread keys, a leak of one would show. */
    for (int k = atoi(argv[2]); k > 0; k--) {
        pthread_t thread;
        assert(!pthread_create(&thread, NULL, cycle, argv[1]) && !pthread_join(thread, NULL));
        dlclose(dlopen(argv[1], RTLD_NOW));
    }
    for (int k = 0; k < 5; k++) cycle(argv[1]);
    pthread_key_t key;
    assert(!pthread_key_create(&key, NULL));
    /* The kernel lists a joined thread for a moment longer. */
    for (int k = 0; k < 1000 && thread_count() != before; k++) nanosleep(&(struct timespec){0, 1000000}, NULL);
    assert(thread_count() == before);
    return 0;
}
