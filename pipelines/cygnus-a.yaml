# Cygnus A by the paper's method: the strongest channel is the third support point.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  cygnus: { stage: ingest, with: { files: ../data/simulated/cyg-a_2025-10-14.csv } }
  sky: { stage: ephemeris, needs: cygnus, with: { sources: [cyg-a] } }
  antenna: { stage: antenna-frame, needs: sky }
  law: { stage: scan-law, needs: antenna, with: { method: three-point } }
  beam: { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [law, pattern] }
