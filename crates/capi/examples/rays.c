// A face, prepared once: a ray's first hit, an edge that lies on it, and the nearest point.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "luroth.h"

static void require(int condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "%s: %s\n", what, luroth_last_error());
    exit(1);
}

// A segment from two points, or a bilinear patch from four.
static LurothShape *linear(const double *coordinates, size_t parameter_count) {
    const double ends[] = {0, 0, 1, 1};
    const LurothKnots knots[] = {{1, ends, 4}, {1, ends, 4}};
    const LurothPoints points = {coordinates, NULL, 2 * parameter_count, 3, false, LUROTH_CONVERT_EXACT, 0};
    LurothShape *shape = NULL;
    require(luroth_shape_new(knots, parameter_count, &points, NULL, &shape) == LUROTH_STATUS_OK, "a shape");
    return shape;
}

int main(void) {
    // z = xy over the unit square, and a line that lies in it but for rounding.
    const double corners[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, ruling[] = {0.1, 0.3, 0.03, 0.1, 1.7, 0.17};
    LurothShape *saddle = linear(corners, 2), *edge = linear(ruling, 1);
    const LurothShape *faces[] = {saddle};
    LurothLocator *model = NULL;
    require(luroth_locator_new(faces, 1, NULL, &model) == LUROTH_STATUS_OK, "the model");

    const double above[] = {0.5, 0.25, 2}, down[] = {0, 0, -1}, up[] = {0, 0, 1}, nowhere[] = {0, 0, 0};
    LurothCrossing hit, ends[2];
    LurothDerivatives at;
    bool found;
    require(luroth_first_hit(model, above, down, 3, 0, NULL, &hit, &found) == LUROTH_STATUS_OK && found, "the ray");
    require(luroth_shape_evaluate(saddle, hit.second, 2, &at) == LUROTH_STATUS_OK, "the normal");
    printf("a hit at t = %.3f, with the normal (%.3f, %.3f, %.3f)\n", hit.first, at.normal[0], at.normal[1], at.normal[2]);
    require(fabs(hit.first - 1.875) < 1e-14 && fabs(at.first[1][2] - 0.5) < 1e-14 && at.normal[2] > 0.8, "the hit");
    require(luroth_first_hit(model, above, up, 3, 0, NULL, &hit, &found) == LUROTH_STATUS_OK && !found, "a miss");
    require(luroth_first_hit(model, above, nowhere, 3, 0, NULL, &hit, &found) == LUROTH_STATUS_INVALID_ARGUMENT, "no direction");

    LurothMeetings *line = NULL, *on_face = NULL, *on_model = NULL, *loops = NULL;
    require(luroth_locator_intersect_line(model, above, up, 3, -INFINITY, INFINITY, 0, NULL, &line) == LUROTH_STATUS_OK, "the line");
    require(luroth_meetings_crossing_count(line) == 1 && luroth_meetings_crossing(line, 0, &hit) == LUROTH_STATUS_OK, "its crossing");
    require(hit.first < 0 && hit.contact == LUROTH_CONTACT_TRANSVERSAL, "its contact");
    require(luroth_meetings_overlap(line, 0, ends) == LUROTH_STATUS_INVALID_ARGUMENT, "no overlap");

    require(luroth_intersect(edge, saddle, 1e-7, NULL, &on_face) == LUROTH_STATUS_OK, "the edge");
    require(luroth_meetings_overlap(on_face, 0, ends) == LUROTH_STATUS_OK && fabs(ends[1].first - 0.5) < 1e-12, "its overlap");
    printf("the edge lies on the face from t = %.3f to %.3f\n", ends[0].first, ends[1].first);
    require(luroth_locator_intersect(model, edge, 1e-7, NULL, &on_model) == LUROTH_STATUS_OK && luroth_meetings_overlap_count(on_model) == 1, "the same");
    require(luroth_intersect(edge, NULL, 0, NULL, &loops) == LUROTH_STATUS_OK && luroth_meetings_crossing_count(loops) == 0, "no loop");

    const double outside[] = {-3, -4, 0};
    LurothProjection nearest;
    require(luroth_nearest(model, outside, 3, NULL, &nearest) == LUROTH_STATUS_OK && nearest.proved && nearest.distance == 5, "the corner");

    luroth_meetings_free(line);
    luroth_meetings_free(on_face);
    luroth_meetings_free(on_model);
    luroth_meetings_free(loops);
    luroth_locator_free(model);
    luroth_shape_free(edge);
    luroth_shape_free(saddle);
    return 0;
}
