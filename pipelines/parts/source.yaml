# yaml-language-server: $schema=../../schemas/pipeline.schema.json
# One source's branch: reads its recordings, flags bad samples and finds its passes.
version: 1
params:
  files: null # a path or glob, or a list of them
  source: null # a catalogue name, a source file or a description
steps:
  ingest: { stage: ingest, with: { files: '${files}' } }
  flag: { stage: flag, needs: ingest }
  sky: { stage: ephemeris, needs: flag, with: { sources: ['${source}'] } }
