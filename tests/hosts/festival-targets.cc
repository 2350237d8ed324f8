// With Festival's own model imported, Intone gives Festival's own targets. Usage: F2B_VOICE SENTENCES
#include "festival.h"

#include <cmath>

namespace {

struct Target {
    double time, hz;
    EST_Item *segment; // Null where it is not known.
};
using Targets = std::vector<Target>;

Targets run(const char *module, const Sentence &sentence) {
    EST_Utterance *spoken = utterance(sentence.utterance);
    spoken->create_relation("Target");
    require(call(module, sentence.utterance) != NIL, std::string(module) + " declined: " + sentence.text);
    Targets targets;
    for (EST_Item *segment = spoken->relation("Target")->head(); segment; segment = inext(segment))
        for (EST_Item *target = daughter1(segment); target; target = inext(target))
            targets.push_back({target->F("pos"), target->F("f0"), as(segment, "Segment")});
    return targets;
}

// Any accent or tone that the trees choose differently moves a target by far more than the tolerance.
Targets predict_with_trees(intone_generator *generator, const Sentence &sentence) {
    Labels bare(sentence.utterance, {"accent", "boundary_tone", "end_tone"});
    std::vector<intone_target> found(3 * bare.labels.size());
    size_t count;
    require_ok(intone_generate_targets(generator, bare.labels.data(), bare.labels.size(), found.data(), found.size(), &count));
    Targets targets;
    for (size_t i = 0; i < count; i++) targets.push_back({found[i].time, found[i].hz, nullptr});
    return targets;
}

// Festival leaves some words without syllables (the 's of a possessive), which labels cannot describe.
bool is_mute(EST_Item *word) { return !daughter1(word, "SylStructure"); }

bool has_mute_word(const Sentence &sentence) {
    for (EST_Item *word = utterance(sentence.utterance)->relation("Word")->head(); word; word = inext(word))
        if (is_mute(word)) return true;
    return false;
}

// Festival's counts run past a phrase that ends in a mute word, and around a word that it has spoken
// but dropped from its phrase as punctuation. Intone does not copy those faults.
bool is_miscounted(const Sentence &sentence) {
    EST_Utterance *spoken = utterance(sentence.utterance);
    for (EST_Item *phrase = spoken->relation("Phrase")->head(); phrase; phrase = inext(phrase))
        if (daughter1(phrase) && inext(phrase) && is_mute(daughtern(phrase))) return true;
    for (EST_Item *syllable = spoken->relation("Syllable")->head(); syllable; syllable = inext(syllable))
        if (!as(parent(syllable, "SylStructure"), "Phrase")) return true;
    return false;
}

bool are_all_guessed(const Sentence &sentence) {
    Labels given(sentence.utterance);
    for (const std::string &text : given.texts)
        if (text.find(" end_tone=") != text.npos && text.find(" guessed=1") == text.npos) return false;
    return true;
}

struct Comparison {
    const char *name;
    size_t sentences = 0, targets = 0, failures = 0;
    double worst_hz = 0, worst_time = 0;

    void add(const Sentence &sentence, const Targets &expected, const Targets &found) {
        sentences++;
        size_t same = 0;
        for (; same < expected.size() && same < found.size(); same++) {
            double hz = std::fabs(expected[same].hz - found[same].hz);
            double time = std::fabs(expected[same].time - found[same].time);
            if (!(hz <= 0.01 && time <= 1e-4)) break;
            if (found[same].segment && found[same].segment != expected[same].segment) break;
            worst_hz = std::fmax(worst_hz, hz);
            worst_time = std::fmax(worst_time, time);
        }
        targets += same;
        if (same > 0 && same == expected.size() && same == found.size()) return;
        failures++;
        std::printf("%s: target %zu of %zu (Intone has %zu) differs in: %s\n", name, same, expected.size(), found.size(),
                    sentence.text.c_str());
        if (same < expected.size() && same < found.size())
            std::printf("  Festival %.4f s %.3f Hz, Intone %.4f s %.3f Hz\n", expected[same].time, expected[same].hz,
                        found[same].time, found[same].hz);
    }

    bool report() const {
        std::printf("%s: %zu of %zu sentences differ; %zu targets agree within %.1e Hz and %.1e ms\n", name, failures,
                    sentences, targets, worst_hz, worst_time * 1e3);
        return failures == 0 && sentences >= 200;
    }
};

} // namespace

int main(int argc, char **argv) {
    require(argc == 3, "usage: F2B_VOICE SENTENCES");
    start_festival(argv[1]);
    intone_generator *generator = open_generator(argv[1]);
    Comparison module{"module"}, trees{"trees"}, other_range{"other range and phrasing"};
    std::deque<Sentence> &sentences = read_sentences(argv[2]);
    for (const Sentence &sentence : sentences) {
        Targets expected = run("Int_Targets_LR", sentence);
        // Unlike Int_Targets_Intone, this cannot pass by falling back.
        Targets found = run("intone_try_targets", sentence);
        require(are_all_guessed(sentence), "a tone is taken for the user's in: " + sentence.text);
        if (is_miscounted(sentence)) {
            std::printf("not compared, because Festival miscounts it: %s\n", sentence.text.c_str());
            continue;
        }
        module.add(sentence, expected, found);
        if (!has_mute_word(sentence)) trees.add(sentence, expected, predict_with_trees(generator, sentence));
    }
    intone_generator_free(generator);

    scheme("(set! int_lr_params '((target_f0_mean 210) (target_f0_std 25) (model_f0_mean 170) (model_f0_std 34)))");
    scheme("(Parameter.set 'Phrase_Method 'cart_tree)");
    scheme("(set! phrase_cart_tree simple_phrase_cart_tree)");
    for (Sentence &sentence : sentences) {
        analyse(sentence);
        Targets expected = run("Int_Targets_LR", sentence);
        if (!is_miscounted(sentence)) other_range.add(sentence, expected, run("intone_try_targets", sentence));
    }
    bool passed = true;
    for (const Comparison &comparison : {module, trees, other_range}) passed &= comparison.report();
    return !passed;
}
