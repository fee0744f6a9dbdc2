// Hosts that change the floating-point state, or fork. Each must get the answers of a plain one, and
// keep its state. Usage: hosts MODE; it prints its answers.
#define _GNU_SOURCE
#include <fenv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

#include "luroth.h"

typedef struct {
    int rounding, flags, traps;
    unsigned control;
} State;

static State state(void) {
    State now = {fegetround(), fetestexcept(FE_ALL_EXCEPT), fegetexcept(), 0};
#if defined(__SSE2__)
    now.control = _mm_getcsr();
#endif
    return now;
}

static State host;

static void require(int condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "%s: %s\n", what, luroth_last_error());
        exit(1);
    }
}

static void succeeded(LurothStatus status, const char *call) {
    State now = state();
    require(memcmp(&now, &host, sizeof now) == 0, "a call changed the host's state");
    require(status == LUROTH_STATUS_OK, call);
}
#define CALL(call) succeeded(call, #call)

// This program does no float arithmetic of its own, so that only the library can trap or raise a flag.
static void print_digest(const char *name, const void *bytes, size_t count) {
    uint64_t digest = 0;
    for (size_t i = 0; i < count; i++) digest = digest * 1000003 + ((const unsigned char *)bytes)[i];
    printf("%s: %zu bytes, %016llx\n", name, count, (unsigned long long)digest);
}

static void print_first(const char *name, LurothTexts *texts) {
    const char *first = luroth_texts_get(texts, 0);
    require(first != NULL, name);
    print_digest(name, first, strlen(first));
    luroth_texts_free(texts);
}

static void algebra(LurothParametrization *map, const LurothBudget *budget) {
    LurothIdeal *ideal;
    LurothInverse *inverse;
    LurothTexts *texts;
    LurothAnalysis analysis;
    CALL(luroth_implicitize(map, budget, &ideal));
    CALL(luroth_ideal_generators(ideal, &texts));
    print_first("equation", texts);
    CALL(luroth_analyze(map, false, budget, &analysis));
    printf("dimension %zu, degree %lu\n", analysis.dimension, (unsigned long)luroth_ideal_degree(ideal));
    CALL(luroth_invert(map, budget, &inverse));
    CALL(luroth_inverse_equations(inverse, &texts));
    print_first("inverse", texts);
    luroth_inverse_free(inverse);
    luroth_ideal_free(ideal);
    luroth_parametrization_free(map);
}

static const double KNOTS[] = {0, 0, 0, 0, 1, 1, 1, 1};
static const double WEIGHTS[] = {1, 2, 3, 1, 2, 5, 1, 3, 4, 1, 2, 2, 1, 3, 1, 7};
static const double NET[] = {0, 0, 1, 0, 3, 2, 1, 6, 0, 0, 9, 4, 3, 1, 5, 4, 3, 0, 3, 7, 3, 2, 9, 1,
                             6, 0, 2, 7, 4, 6, 6, 6, 1, 5, 9, 3, 9, 1, 0, 9, 3, 4, 8, 6, 2, 9, 8, 5};

static void answers(void) {
    LurothBudget *budget;
    LurothParametrization *map;
    CALL(luroth_budget_new(600.1, 0, &budget));
    CALL(luroth_parametrization_parse("x = (t + 2)^9 + sqrt(2)*t, y = (t - 0.3)^8/(t^2 + 5)", budget, &map));
    algebra(map, budget);

    LurothKnots knots[] = {{3, KNOTS, 8}, {3, KNOTS, 8}};
    LurothPoints points = {NET, WEIGHTS, 16, 3, false, 0, 0};
    LurothShape *patch;
    CALL(luroth_shape_new(knots, 2, &points, budget, &patch));
    CALL(luroth_shape_span(patch, 0, budget, &map, NULL));
    algebra(map, budget);

    // Flushing to zero would move this line onto the x-axis.
    static const double line_knots[] = {0, 0, 1, 1}, ends[] = {0, 5e-324, 1, 1e-310};
    LurothKnots line_degree = {1, line_knots, 4};
    LurothPoints line_points = {ends, NULL, 2, 2, false, 0, 0};
    LurothShape *line;
    CALL(luroth_shape_new(&line_degree, 1, &line_points, budget, &line));
    CALL(luroth_shape_span(line, 0, budget, &map, NULL));
    algebra(map, budget);

    static const double near[] = {4.1, 4.7, 2.3};
    LurothLocator *locator;
    LurothHit hit;
    size_t count;
    CALL(luroth_locator_new((const LurothShape *const *)&patch, 1, budget, &locator));
    CALL(luroth_locate(locator, near, 3, 1.0, budget, &hit, 1, &count));
    require(count == 1, "the point is near the patch");
    print_digest("parameters", hit.parameters, sizeof hit.parameters);
    luroth_locator_free(locator);
    luroth_shape_free(line);
    luroth_shape_free(patch);
    luroth_budget_free(budget);
}

int main(int count, char **arguments) {
    const char *mode = count > 1 ? arguments[1] : "";
    feclearexcept(FE_ALL_EXCEPT);
    if (!strcmp(mode, "upward")) fesetround(FE_UPWARD);
    if (!strcmp(mode, "downward")) fesetround(FE_DOWNWARD);
    if (!strcmp(mode, "toward-zero")) fesetround(FE_TOWARDZERO);
    if (!strcmp(mode, "traps")) feenableexcept(FE_ALL_EXCEPT);
#if defined(__SSE2__)
    if (!strcmp(mode, "flush")) _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    host = state();
    answers();
    fflush(stdout);

    // The second time the pool is running, or in a child is gone.
    if (!strcmp(mode, "fork") && fork() != 0) {
        int status;
        wait(&status);
        return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
    }
    alarm(300);
    answers();
    return 0;
}
