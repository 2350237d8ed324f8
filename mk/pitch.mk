# The pitch tracker and the audio readers are tested on real recordings.

PACKAGES += festvox-ru sox
