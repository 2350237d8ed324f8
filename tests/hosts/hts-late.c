/* late PLUG_IN HTSVOICE LABELS WAV: speaks through a plug-in, which is this file again with -DPLUG_IN. */
#include <stdio.h>

#ifdef PLUG_IN
#include <HTS_engine.h>

int speak(char **arguments) {
    HTS_Engine engine;
    HTS_Engine_initialize(&engine);
    FILE *file = fopen(arguments[2], "wb");
    if (!file || !HTS_Engine_load(&engine, arguments, 1) || !HTS_Engine_synthesize_from_fn(&engine, arguments[1])) return 1;
    HTS_Engine_save_riff(&engine, file);
    return fclose(file);
}
#else
#include <dlfcn.h>

int main(int argc, char **argv) {
    void *plug_in = argc == 5 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
    return plug_in ? ((int (*)(char **))dlsym(plug_in, "speak"))(argv + 2) : 2;
}
#endif
