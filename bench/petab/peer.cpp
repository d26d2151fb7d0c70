// Times one method on the problem whose model it is linked with, and prints the time and the answer as JSON.
#include "simulation.hpp"

int main(int count, char** arguments) try {
    if (count != 4) return std::fprintf(stderr, "usage: %s DATA run|forward|adjoint SECONDS\n", arguments[0]), 2;
    const std::map<std::string, Method> methods{
        {"run", Method::RUN}, {"forward", Method::FORWARD}, {"adjoint", Method::ADJOINT}};
    const Method method = methods.at(arguments[2]);
    const Problem problem(arguments[1]);
    Simulation simulation(problem);
    const double seconds = median_time(std::stod(arguments[3]), [&] {
        simulation.evaluate(method);
        if (!std::isfinite(dot(simulation.gradient, simulation.gradient.data()) + simulation.cost))
            throw std::runtime_error("the answer is not finite");
        return true;
    });
    std::printf("{\"states\": %d, \"microseconds\": %.6g, \"cost\": %.17g, \"gradient\": %s}\n", model.rates.rows,
                1e6 * seconds, simulation.cost, json(simulation.gradient).c_str());
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
