# yaml-language-server: $schema=../../schemas/pipeline.schema.json
# A whole calibration on one source by the joint fit, with error bars.
version: 1
params:
  files: null # a path or glob, or a list of them
  source: null # a catalogue name, a source file or a description
steps:
  ingest: { stage: ingest, with: { files: '${files}' } }
  flag: { stage: flag, needs: ingest }
  sky: { stage: ephemeris, needs: flag, with: { sources: ['${source}'] } }
  antenna: { stage: antenna-frame, needs: sky }
  transits: { stage: transits, needs: antenna }
  law: { stage: scan-law, needs: [antenna, transits] }
  fit: { stage: joint-fit, needs: [antenna, law] }
  beam: { stage: beam-frame, needs: [antenna, fit] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [fit, pattern] }
