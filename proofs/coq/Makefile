# `make` checks Certificate.v afresh, then shows its theorem and the axioms under it.

COQC = coqc
# Loading Coquelicot raises this warning, which is about its own coercions.
COQFLAGS = -q -noglob -w -ambiguous-paths -Q . Certify

.PHONY: check library clean
.DELETE_ON_ERROR:

check: library
	$(COQC) $(COQFLAGS) Certificate.v

library: Analyses.vo

Analyses.vo: Ratios.vo
Ratios.vo: Segments.vo
Segments.vo: Steps.vo Chord.vo
Steps.vo Chord.vo: Arithmetic.vo
Arithmetic.vo: Definitions.vo

%.vo: %.v
	$(COQC) $(COQFLAGS) $<

clean:
	rm -f *.vo *.vok *.vos .*.aux .*.cache
