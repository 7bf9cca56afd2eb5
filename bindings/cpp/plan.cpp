// Plans the synthetic samples in the current folder, and writes the outputs into "plan".
#include <bandeau.hpp>
#include <iostream>

int main() try {
    bandeau::Options options;
    options.set("plane", "z=0").set("back", 0).set("pieces", 4).set("min_piece", 15);
    const bandeau::Plan plan = bandeau::solve_files("trigonocephaly.stl", "template.stl", options);
    std::cout << plan.summary();
    plan.write_outputs("plan");
} catch (const bandeau::Error &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
