# A user's pipeline, with a stage of their own. The recordings are simulated.
version: 1
antenna: dish.yaml
steps:
  read: { stage: ingest, with: { files: ../recordings/pointed/*.csv } }
  detector: { stage: ./stage.mjs, needs: read, with: { exponent: 0.8 } }
  sky: { stage: ephemeris, needs: detector, with: { sources: [tau-a] } }
  antenna: { stage: antenna-frame, needs: sky }
  law: { stage: scan-law, needs: antenna }
  fit: { stage: joint-fit, needs: [antenna, law] }
  beam: { stage: beam-frame, needs: [antenna, fit] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [fit, pattern], with: { html: false } }
