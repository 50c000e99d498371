// One matrix, and then a family of them as a batch.
#include <iostream>
#include <jordan/jordan.hpp>

int main() {
    try {
        const jordan::Answer answer = jordan::solve(jordan::Matrix::parse("[[5, 4], [-1, 1]]"));
        for (const jordan::Factor& factor : answer.factors) {
            std::cout << factor.polynomial << " has blocks of size";
            for (const std::size_t size : factor.blocks) std::cout << ' ' << size;
            std::cout << '\n';
        }

        // For which damping c from 0 to 9 is y'' + c y' + 9 y = 0 critically damped?
        long long damping = 0;
        jordan::solve_batch(
            [&]() -> std::optional<jordan::Matrix> {
                if (damping == 10) return std::nullopt;
                return jordan::Matrix::from_rows({{0, 1}, {-9, -damping++}});
            },
            [](const jordan::Outcome& outcome) {
                if (outcome.answer && outcome.answer->diagonalizable == false)
                    std::cout << "critical damping at c = " << outcome.index << '\n';
            });
    } catch (const jordan::Error& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
