// Through the C++ wrapper: a face with rounded weights is recognized, a circle gets its equation, and bad text throws.

#include <cmath>
#include <iostream>

#include <luroth.hpp>

int main() {
    std::cout << "Luroth " << luroth_version() << '\n';

    const double coordinates[] = {3, 0, 0, 3, 0, 2, 3, 3, 0, 3, 3, 2, 0, 3, 0, 0, 3, 2};
    const double w = std::sqrt(0.5), weights[] = {1, 1, w, w, 1, 1}, around[] = {0, 0, 0, 1, 1, 1}, along[] = {0, 0, 1, 1};
    const LurothKnots knots[] = {{2, around, 6}, {1, along, 4}};
    const LurothPoints points{coordinates, weights, 6, 3, false, LUROTH_CONVERT_EXACT, 0};
    const auto face = luroth::call(luroth_shape_new, knots, 2, &points, nullptr);
    const LurothShape *faces[] = {face};
    const LurothPrimitive primitive = luroth::call(luroth_recognize, faces, 1, 1e-7, nullptr);
    if (primitive.kind == LUROTH_KIND_CYLINDER) std::cout << "a cylinder of radius " << primitive.radius << '\n';

    const auto budget = luroth::call(luroth_budget_new, 10.0, 0);
    const auto circle = luroth::call(luroth_parametrization_parse, "x = cos(t), y = sin(t)", budget);
    const auto ideal = luroth::call(luroth_implicitize, circle, budget);
    for (const std::string &equation : luroth::call(luroth_ideal_generators, ideal)) std::cout << equation << " = 0\n";

    try {
        luroth::call(luroth_parametrization_parse, "x = (t", nullptr);
    } catch (const luroth::Error &error) {
        if (error.status() == LUROTH_STATUS_BAD_TEXT) std::cout << "bad text\n";
    }
}
