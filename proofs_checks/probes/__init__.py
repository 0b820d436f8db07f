"""Cases, probes and plain tools that several statements share."""
