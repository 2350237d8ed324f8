/* flite-texts slt|kal16 RATE: speaks line N of standard input to N.wav, and writes each word's start and
 * end to N.words. contrasts.sh runs it, with the preload and without. */
#include "check.h"

#include <flite/flite.h>

cst_voice *register_cmu_us_kal16(const char *directory), *register_cmu_us_slt(const char *directory);

static void save(cst_utterance *utterance, int number) {
    char path[32];
    snprintf(path, sizeof path, "%d.wav", number);
    if (cst_wave_save_riff(utt_wave(utterance), path)) die(path, "cannot be written");
    snprintf(path, sizeof path, "%d.words", number);
    FILE *file = fopen(path, "w");
    for (cst_item *word = relation_head(utt_relation(utterance, "Word")); file && word; word = item_next(word)) {
        fprintf(file, "%f %f\n", ffeature_float(word, "R:SylStructure.daughter.daughter.R:Segment.p.end"),
                ffeature_float(word, "R:SylStructure.daughtern.daughtern.end"));
    }
    if (!file || fclose(file)) die(path, "cannot be written");
}

int main(int argc, char **argv) {
    if (argc != 3) die("usage", "flite-texts slt|kal16 RATE");
    flite_init();
    cst_voice *voice = (strcmp(argv[1], "slt") ? register_cmu_us_kal16 : register_cmu_us_slt)(NULL);
    float stretch = get_param_float(voice->features, "duration_stretch", 1);
    feat_set_float(voice->features, "duration_stretch", stretch / (float)atof(argv[2]));
    char text[256];
    for (int number = 1; fgets(text, sizeof text, stdin); number++) {
        cst_utterance *utterance = flite_synth_text(text, voice);
        save(utterance, number);
        delete_utterance(utterance);
    }
    return EXIT_SUCCESS;
}
