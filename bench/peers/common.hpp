// What the C++ peers share: reading a workload, timing, and printing a trial.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

constexpr double TOLERANCE = 1e-8;

using Vector = std::vector<double>;
using Table = std::vector<Vector>;

// Returns the rows of a CSV file of numbers, without its header.
inline Table read_table(const std::string& path, int header_lines = 1) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot read " + path);
    std::string line;
    while (header_lines-- > 0) std::getline(file, line);
    Table rows;
    while (std::getline(file, line)) {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(std::strtod(cell.c_str(), nullptr));
    }
    return rows;
}

struct Workload {
    Table data;
    Vector start, lower, upper;

    explicit Workload(const std::string& stem) : data(read_table(stem + ".csv")) {
        for (const Vector& row : read_table(stem + "-unknowns.csv")) {
            start.push_back(row[0]);
            lower.push_back(row[1]);
            upper.push_back(row[2]);
        }
    }
};

struct Answer {
    double sum_of_squares = NAN;
    Vector values;
};

// Returns the processor time that this thread has used, in seconds.
inline double now() {
    timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

// The arguments of every peer: FOLDER WORKLOAD SECONDS [SETUP]. With no set-up named, each is tried.
struct Request {
    std::string name, stem, setup;
    double seconds;

    Request(int count, char** arguments) {
        if (count < 4) std::fprintf(stderr, "usage: %s FOLDER WORKLOAD SECONDS [SETUP]\n", arguments[0]), std::exit(2);
        name = arguments[2], stem = arguments[1] + ("/" + name), setup = count > 4 ? arguments[4] : "";
        seconds = std::stod(arguments[3]);
    }

    bool wants(const std::string& other) const { return setup.empty() || setup == other; }
};

// Repeats the work for so many seconds, or until it returns false, and returns its median time.
template <class Work>
double median_time(double seconds, Work work) {
    Vector times;
    const double end = now() + seconds;
    for (bool again = true; again;) {
        const double before = now();
        again = work();
        times.push_back(now() - before);
        again &= now() < end;
    }
    std::sort(times.begin(), times.end());
    return times[(times.size() - 1) / 2];
}

inline std::string json(const Vector& numbers) {
    std::ostringstream text;
    text.precision(17);
    for (size_t j = 0; j < numbers.size(); j++) text << (j ? ", " : "") << numbers[j];
    return "[" + text.str() + "]";
}

// Times the work, and prints its time and its answer as a line of JSON.
template <class Work>
void trial(const std::string& setup, double seconds, Work work) {
    Answer answer;
    const double time = median_time(seconds, [&] { return std::isfinite((answer = work()).sum_of_squares); });
    std::printf("{\"setup\": \"%s\"", setup.c_str());
    if (std::isfinite(answer.sum_of_squares))
        std::printf(", \"microseconds\": %.6g, \"sumOfSquares\": %.17g, \"values\": %s", 1e6 * time,
                    answer.sum_of_squares, json(answer.values).c_str());
    std::printf("}\n");
    std::fflush(stdout);
}
