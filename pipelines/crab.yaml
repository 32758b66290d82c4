# The Crab is seen next to the upper rated point, so the three-point method gives a local law.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  crab: { stage: ingest, with: { files: ../data/simulated/tau-a_2025-10-14.csv } }
  sky: { stage: ephemeris, needs: crab, with: { sources: [tau-a] } }
  antenna: { stage: antenna-frame, needs: sky }
  law: { stage: scan-law, needs: antenna, with: { method: three-point } }
  beam: { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [law, pattern] }
