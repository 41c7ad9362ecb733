// Products, series inverses and divisions in NTL, behind the line protocol that ../native.py
// describes.

#include <NTL/BasicThreadPool.h>
#include <NTL/ZZ_pX.h>
#include <NTL/version.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <vector>

namespace {

long element_bytes() { return std::max(32L, NTL::NumBytes(NTL::ZZ_p::modulus())); }

NTL::ZZ_pX read_polynomial(const char* path) {
    std::ifstream file(path, std::ios::binary);
    NTL::ZZ_pX f;
    std::vector<unsigned char> bytes(element_bytes());
    while (file.read(reinterpret_cast<char*>(bytes.data()), bytes.size())) {
        f.rep.append(NTL::conv<NTL::ZZ_p>(NTL::ZZFromBytes(bytes.data(), bytes.size())));
    }
    f.normalize();
    return f;
}

void write_polynomial(std::ostream& file, const NTL::ZZ_pX& f) {
    std::vector<unsigned char> bytes(element_bytes());
    for (const NTL::ZZ_p& coefficient : f.rep) {
        NTL::BytesFromZZ(bytes.data(), NTL::rep(coefficient), bytes.size());
        file.write(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    }
}

}  // namespace

int main(int argc, char** argv) {
    if (argc < 5) {
        std::cout << NTL_VERSION << std::endl;
        return 0;
    }
    NTL::ZZ_p::init(NTL::conv<NTL::ZZ>(argv[1]));
    NTL::SetNumThreads(std::stol(argv[3]));
    const NTL::ZZ_pX f = read_polynomial(argv[4]);
    const NTL::ZZ_pX g = argc > 5 ? read_polynomial(argv[5]) : NTL::ZZ_pX();
    NTL::ZZ_pX result, remainder;  // Kept between calls, so that NTL reuses their storage.
    const std::map<std::string, std::function<void()>> calls = {
        {"product", [&] { NTL::mul(result, f, g); }},
        {"inverse", [&] { NTL::InvTrunc(result, f, NTL::deg(f) + 1); }},
        {"division", [&] { NTL::DivRem(result, remainder, f, g); }},
    };
    const auto& call = calls.at(argv[2]);
    std::cout << "ready" << std::endl;

    std::string command, argument;
    while (std::cin >> command >> std::ws && std::getline(std::cin, argument)) {
        if (command == "time") {
            const auto start = std::chrono::steady_clock::now();
            for (long loops = std::stol(argument); loops > 0; --loops) call();
            const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
            std::cout << elapsed.count() << std::endl;
        } else if (command == "save") {
            std::ofstream file(argument, std::ios::binary);
            file.exceptions(std::ios::failbit | std::ios::badbit);
            write_polynomial(file, result);
            write_polynomial(file, remainder);
            file.close();
            std::cout << "saved" << std::endl;
        } else {
            std::cerr << "unknown request " << command << std::endl;
            return 1;
        }
    }
}
