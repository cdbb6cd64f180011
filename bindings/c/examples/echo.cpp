// Adds an echo to a stream, block by block, and then finds its delay by correlation.
//
//     c++ echo.cpp $(pkg-config --cflags --libs radixon)

#include <radixon.h>

#include <algorithm>
#include <iostream>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

static void check(radixon_status status) {
    if (status != RADIXON_STATUS_OK) throw std::runtime_error(radixon_error_message());
}

// Calls a function that makes a handle, and owns the result.
template <class Handle, class Make, class... Arguments>
static auto own(void (*release)(Handle *), Make make, Arguments... arguments) {
    Handle *handle;
    check(make(arguments..., &handle));
    return std::unique_ptr<Handle, void (*)(Handle *)>(handle, release);
}

int main() try {
    const size_t block = 64, length = 100 * block;
    std::vector<double> dry(length), wet(length), taps(1500);
    std::mt19937 random;
    std::normal_distribution<double> noise;
    std::generate(dry.begin(), dry.end(), [&] { return noise(random); });
    taps[0] = 1.0;
    taps[1234] = 0.5;

    auto planner = own(radixon_planner_free, radixon_planner_new, size_t{1});
    auto filter = own(radixon_filter_free, radixon_plan_filter_f64, planner.get(), taps.data(),
                      taps.size(), block);
    for (size_t at = 0; at < length; at += block) {
        check(radixon_filter_process_f64(filter.get(), &dry[at], &wet[at], block));
    }

    auto plan = own(radixon_convolution_free, radixon_plan_correlation, planner.get(),
                    RADIXON_TYPE_F64, &length, &length, size_t{1}, RADIXON_MODE_CYCLIC);
    std::vector<double> lags(length);
    check(radixon_convolve_f64(plan.get(), wet.data(), length, dry.data(), length, lags.data(),
                               lags.size()));
    auto echo = std::max_element(lags.begin() + 1, lags.end());
    std::cout << "an echo after " << echo - lags.begin() << " samples\n";
} catch (const std::exception &error) {
    std::cerr << "radixon: " << error.what() << '\n';
    return 1;
}
