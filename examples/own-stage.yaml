# Cygnus A with a stage of one's own after ingest. Running this file, or asking its status, runs detector-law.mjs.
# The recording is simulated with a perfect detector, so the result shows what an exponent of 0.98 would change.
version: 1
antenna: irkutsk-isr
steps:
  cygnus: { stage: ingest, with: { files: ../data/simulated/cyg-a_2025-10-14.csv } }
  detector: { stage: ./detector-law.mjs, needs: cygnus, with: { exponent: 0.98 } }
  sky: { stage: ephemeris, needs: detector, with: { sources: [cyg-a] } }
  antenna: { stage: antenna-frame, needs: sky }
  law: { stage: scan-law, needs: antenna, with: { method: three-point } }
  beam: { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [law, pattern], with: { html: false } }
