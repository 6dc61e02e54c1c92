# make          compiles what _CoqProject lists, and fails if THEOREM rests on any assumption
# make coqchk   also checks those files again with Coq's stand-alone checker, which takes the
#               standard library as it is
# make clean    removes what these have made

THEOREM ?= Impc.Proof.Soundness.check_sound_and_safe

MODULE := $(basename $(THEOREM))
SOURCES := $(shell grep '\.v$$' _CoqProject)
LOAD_PATH := -Q . Impc
# Coq recurses as deep as a list is long.
ALL_STACK := ulimit -s "$$(ulimit -H -s)";

.PHONY: check coqchk clean
.DELETE_ON_ERROR:

check: $(SOURCES:.v=.vo)
	@$(ALL_STACK) scratch=$$(mktemp -d) || exit; \
	echo 'Require $(MODULE). Print Assumptions $(THEOREM).' >"$$scratch/Question.v"; \
	answer=$$(coqc $(LOAD_PATH) "$$scratch/Question.v"); \
	rm -r "$$scratch"; \
	echo "$(THEOREM): $$answer"; \
	test "$$answer" = 'Closed under the global context'

coqchk: check
	@$(ALL_STACK) coqchk -silent $(LOAD_PATH) $(addprefix -norec Impc.,$(subst /,.,$(SOURCES:.v=)))
	@echo 'coqchk accepts $(MODULE)'

clean:
	@rm -f $(foreach made,vo vok vos,$(SOURCES:.v=.$(made))) .dependencies .lia.cache \
	  $(join $(dir $(SOURCES)),$(patsubst %.v,.%.aux,$(notdir $(SOURCES))))

%.vo: %.v
	@echo 'coqc $<'
	@$(ALL_STACK) coqc -noglob $(LOAD_PATH) $<

.dependencies: _CoqProject $(SOURCES)
	@coqdep $(LOAD_PATH) $(SOURCES) >$@

-include .dependencies
