// Int_Targets_LR against Intone with the same model. Usage: F2B_VOICE SENTENCES
#include "../tests/hosts/festival.h"

#include <chrono>
#include <cmath>
#include <numeric>

namespace {

constexpr int ROUNDS = 10;

// Each sentence keeps its best time, which leaves out the machine's other work.
struct BestTimes {
    std::vector<double> seconds;

    template <typename Job> void time(size_t sentence, Job job) {
        auto start = std::chrono::steady_clock::now();
        job();
        std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        if (seconds.size() <= sentence) seconds.resize(sentence + 1, INFINITY);
        seconds[sentence] = std::fmin(seconds[sentence], taken.count());
    }

    double total() const { return std::accumulate(seconds.begin(), seconds.end(), 0.0); }
};

} // namespace

int main(int argc, char **argv) {
    require(argc == 3, "usage: F2B_VOICE SENTENCES");
    start_festival(argv[1]);
    intone_generator *generator = open_generator(argv[1]);
    std::deque<Sentence> &sentences = read_sentences(argv[2]);
    std::deque<Labels> described;
    int syllables = 0;
    for (const Sentence &sentence : sentences) {
        described.emplace_back(sentence.utterance);
        syllables += utterance(sentence.utterance)->relation("Syllable")->length();
    }

    // As in synthesis, each module starts without targets and straight after Duration.
    auto time_module = [&](BestTimes &best, const char *module) {
        for (size_t i = 0; i < sentences.size(); i++) {
            utterance(sentences[i].utterance)->remove_relation("Target");
            call("Duration", sentences[i].utterance);
            best.time(i, [&] {
                if (!call(module, sentences[i].utterance)) require(false, "Intone declined");
            });
        }
    };
    std::vector<intone_target> targets(4096);
    BestTimes stock, adapter, library;
    for (int round = 0; round < ROUNDS; round++) {
        time_module(stock, "Int_Targets_LR");
        time_module(adapter, "intone_try_targets");
        for (size_t i = 0, count; i < described.size(); i++)
            library.time(i, [&] {
                const std::vector<intone_label> &labels = described[i].labels;
                require_ok(intone_generate_targets(generator, labels.data(), labels.size(), targets.data(),
                                                   targets.size(), &count));
            });
    }
    intone_generator_free(generator);

    std::printf("Festival, %zu sentences, %d syllables; time a syllable, best of %d\n", sentences.size(), syllables, ROUNDS);
    auto report = [&](const char *what, double seconds) {
        std::printf("  %-12s Int_Targets_LR %.2f µs, Intone %.2f µs, ratio %.1f\n", what,
                    stock.total() * 1e6 / syllables, seconds * 1e6 / syllables, stock.total() / seconds);
    };
    report("library", library.total());
    report("adapter", adapter.total());
}
