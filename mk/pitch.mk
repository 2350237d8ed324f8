# The pitch tracker and the F0 readers are tested on real recordings and real EST tracks.

PACKAGES += festvox-ru speech-tools sox lame opus-tools
