# Cassiopeia A is seen below the rated range, so the three-point method gives a local law.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  cassiopeia: { stage: ingest, with: { files: ../data/simulated/cas-a_2025-10-14.csv } }
  sky: { stage: ephemeris, needs: cassiopeia, with: { sources: [cas-a] } }
  antenna: { stage: antenna-frame, needs: sky }
  law: { stage: scan-law, needs: antenna, with: { method: three-point } }
  beam: { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [law, pattern] }
