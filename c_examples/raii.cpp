// Prints the F0 contour of a label file, raised by two semitones, through the C++ header.
//
//     c++ -std=c++17 raii.cpp $(pkg-config --cflags --libs intone) -o raii

#include <filesystem>
#include <fstream>
#include <intone.hpp>
#include <iostream>

#ifdef _WIN32
#include <windows.h>

#include <shellapi.h>
#endif

// On Windows only the wide arguments can spell every path.
static std::vector<std::filesystem::path> arguments(int argc, [[maybe_unused]] char **argv) {
#ifdef _WIN32
    const std::unique_ptr<wchar_t *, decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &argc), LocalFree);
    return {wide.get(), wide.get() + argc};
#else
    return {argv, argv + argc};
#endif
}

// Intone takes paths in UTF-8.
static std::string utf8(const std::filesystem::path &path) {
    const auto text = path.u8string();
    return {text.begin(), text.end()};
}

int main(int argc, char **argv) try {
    const auto paths = arguments(argc, argv);
    if (paths.size() != 3) throw std::runtime_error("usage: raii VOICE LABELS");
    std::ifstream file(paths[2]);
    std::vector<std::string> labels;
    for (std::string line; std::getline(file, line);)
        if (line.find_first_not_of(" \t\r") != std::string::npos) labels.push_back(line);
    if (!file.eof()) throw std::runtime_error(utf8(paths[2]) + ": cannot read the file");

    const intone::Voice voice(utf8(paths[1]));
    intone::Generator generator(voice);
    generator.set_semitones(2);
    for (float hz : generator.generate(labels)) std::cout << hz << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
