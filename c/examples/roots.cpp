// Handles that free themselves, a window at a huge degree, and a run that another thread cancels.
#include <allroots.h>

#include <cassert>
#include <cmath>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <thread>

static void check(AllrootsStatus status) {
    if (status != ALLROOTS_STATUS_OK) throw std::runtime_error(allroots_error_message());
}

// Calls a function whose last argument receives a handle.
template <class T, class Make, class... Arguments>
static auto owned(void (*free)(T *), Make make, Arguments... arguments) {
    T *handle;
    check(make(arguments..., &handle));
    return std::unique_ptr<T, void (*)(T *)>(handle, free);
}

int main() {
    auto p = owned(allroots_polynomial_free, allroots_polynomial_from_expression, "x^1000000 - 2");
    auto window = owned(allroots_region_free, allroots_region_rectangle, "0.99999", "1.00001", "-1e-5", "1e-5");
    auto options = owned(allroots_options_free, allroots_options_new);
    check(allroots_options_set_limits(options.get(), 600, 0, 1));
    check(allroots_options_set_window(options.get(), window.get()));
    auto answer = owned(allroots_answer_free, allroots_solve, p.get(), options.get());
    const AllrootsDisk *disks;
    size_t length;
    check(allroots_answer_disks(answer.get(), &disks, &length));
    assert(length == 3 && std::abs(disks[2].re - std::pow(2, 1e-6)) < 1e-14);

    auto slow = owned(allroots_options_free, allroots_options_new);
    check(allroots_options_set_digits(slow.get(), 200));
    check(allroots_options_set_limits(slow.get(), 0, 0, 1));
    std::thread other([&] { check(allroots_options_cancel(slow.get())); });
    AllrootsAnswer *none;
    AllrootsStatus status = allroots_solve(p.get(), slow.get(), &none);
    other.join();
    assert(status == ALLROOTS_STATUS_CANCELLED && !none);
    std::cout << "The C++ example has its roots.\n";
}
