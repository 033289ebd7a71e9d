"""Certificates in forms for referees: Coq, HTML and LaTeX."""
