# yaml-language-server: $schema=../../schemas/pipeline.schema.json
# A whole calibration on one source by the three-point method.
version: 1
params:
  files: null # a path or glob, or a list of them
  source: null # a catalogue name, a source file or a description
steps:
  ingest: { stage: ingest, with: { files: '${files}' } }
  sky: { stage: ephemeris, needs: ingest, with: { sources: ['${source}'] } }
  antenna: { stage: antenna-frame, needs: sky }
  transits: { stage: transits, needs: antenna }
  law: { stage: scan-law, needs: [antenna, transits], with: { method: three-point } }
  beam: { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [law, pattern] }
