// The three searches from C++, and an exception that passes through one.
#include <array>
#include <iostream>

#include <swarmin.hpp>

int main() {
    auto himmelblau = [](const double *x, size_t) {
        return std::pow(x[0] * x[0] + x[1] - 11, 2) + std::pow(x[0] + x[1] * x[1] - 7, 2);
    };
    swarmin::options options;
    options.maxfev = 5000;
    options.threads = 2;
    swarmin::result best = swarmin::minimize(himmelblau, {{0, 5}, {0, 5}}, options);
    std::cout << "the minimum is at " << best.x[0] << ", " << best.x[1] << "\n";

    swarmin::minima minima = swarmin::find_minima(himmelblau, {{-5, 5}, {-5, 5}});
    std::cout << minima.size() << " minima\n";

    auto two_goals = [](const std::vector<double> &x) {
        return std::array{x[0] * x[0], (x[0] - 2) * (x[0] - 2)};
    };
    swarmin::front front = swarmin::find_front(two_goals, {{-5, 5}}, 2, options);
    std::cout << front.size() << " points on the front\n";

    try {
        auto broken = [](const double *, size_t) -> double { throw std::domain_error("no mesh"); };
        swarmin::minimize(broken, {{0, 1}}, options);
    } catch (const std::domain_error &failure) {
        std::cout << "the objective threw: " << failure.what() << "\n";
        return !(best.fun < 1e-12 && minima.size() == 4 && front.size() == 100);
    }
    return 1;
}
