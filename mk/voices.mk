# Long runs on the corpora in ../shared: the shipped voices, and the tables of docs/results.md.

CORPORA ?= ../shared/corpora
RESULTS ?= $(basename $(notdir $(wildcard scripts/results/*.sh)))

train_voice = $(INTONE) train --corpus $(CORPORA)/$(1) --list $(CORPORA)/$(1)/train.list --credit '$(3)' -o voices/$(2).intone

.PHONY: voices results
voices: $(INTONE)
	$(call train_voice,en,english,CMU ARCTIC speaker slt (Carnegie Mellon University); a model trained on its F0)
	$(call train_voice,ru,russian,festvox-ru speaker nsh (Nickolay Shmyrev); a model trained on its F0)

results: $(INTONE)
	INTONE=$(INTONE) CORPORA=$(CORPORA) scripts/results.sh $(RESULTS)

# The runtime's copies of tables/*.toml.
.PHONY: tables
tables:
	INTONE_WRITE_TABLES=1 $(CARGO) test --lib the_compiled_tables
