# The manual's examples with the slow ones, which `make test` only checks for their flags and files.

docs-check:
	@SLOW_EXAMPLES=1 $(MAKE) --no-print-directory test ONLY=tests/docs

.PHONY: docs-check
