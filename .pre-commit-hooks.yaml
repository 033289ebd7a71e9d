- id: certify-verify
  name: certify verify
  description: Re-check every certificate, and that none is stale beside its function.
  entry: certify verify
  language: python
  # Whole folders, because editing NAME.json alone can make NAME.cert.json stale.
  args: [.]
  pass_filenames: false
  always_run: true
