"""Re-checkable proofs of the competitive ratio of Evolving Suggested Matching."""
