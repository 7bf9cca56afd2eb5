// What a navigation program does, on two synthetic heads.
#include <atomic>
#include <bandeau.hpp>
#include <cmath>
#include <cstdio>
#include <future>

// Stands in for the program's own mesh: a band round a head in LPS, with a keel in front.
static bandeau::Input head(const char *name, double keel) {
    const std::uint32_t steps = 120;
    std::vector<bandeau::Point3> vertices;
    std::vector<bandeau::Triangle> triangles;
    for (std::uint32_t i = 0; i < steps; i++) {
        const double angle = 2 * std::acos(-1.0) * i / steps, x = 50 * std::cos(angle);
        const double y = 55 * std::sin(angle) - (i > steps / 2) * keel * (1 - std::abs(x) / 50);
        const std::uint32_t low = 2 * i, next = 2 * ((i + 1) % steps);
        vertices.insert(vertices.end(), {{x, y, -10}, {x, y, 10}});
        triangles.insert(triangles.end(), {{low, next, low + 1}, {next, next + 1, low + 1}});
    }
    return bandeau::Input::from_mesh(name, vertices, triangles);
}

int main() try {
    bandeau::Options slice;
    slice.set("plane", "z=0").set("front", "-y").set("back", 0);
    const bandeau::Instance instance(head("patient", 12).curve(slice),
                                     head("normal", 0).curve(slice));

    // Solve on a worker, so that the window stays alive.
    std::atomic<bool> wanted{true};
    bandeau::Options rules;
    rules.set("pieces", 12).set("min_piece", 10).set("max_gap", 10);
    auto first = std::async(std::launch::async, [&] {
        return instance.solve(rules, [&](const bandeau::Progress &) { return wanted.load(); });
    });

    // The surgeon drags the slider: cancel, and solve again.
    wanted = false;
    std::printf("12 pieces: %s\n", to_string(first.get().outcome()).c_str());
    const bandeau::Plan plan = instance.solve(rules.set("pieces", 4));
    std::printf("4 pieces: %s\n", to_string(plan.outcome()).c_str());

    for (const std::string &warning : plan.warnings()) std::printf("%s\n", warning.c_str());
    for (const bandeau::Piece &piece : plan.pieces()) {
        const bandeau::Matrix &m = piece.transform;  // By rows, as vtkMatrix4x4 has it.
        std::printf("points %u to %u: turn %.1f degrees, shift (%.1f, %.1f, %.1f) mm\n",
                    piece.bone_start, piece.bone_end, std::atan2(m[4], m[0]) * 57.2958, m[3], m[7],
                    m[11]);
    }
    return plan.outcome() == bandeau::Outcome::optimal ? 0 : 1;
} catch (const bandeau::Error &error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
}
