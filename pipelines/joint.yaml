# yaml-language-server: $schema=../schemas/pipeline.schema.json
# One fit to Cygnus A, Cassiopeia A and the Crab, with a branch for each. The recordings are simulated.
version: 1
antenna: irkutsk-isr
steps:
  cygnus: { use: parts/source.yaml, with: { files: ../data/simulated/cyg-a_2025-*.csv, source: cyg-a } }
  cassiopeia: { use: parts/source.yaml, with: { files: ../data/simulated/cas-a_2025-*.csv, source: cas-a } }
  crab: { use: parts/source.yaml, with: { files: ../data/simulated/tau-a_2025-*.csv, source: tau-a } }

  antenna: { stage: antenna-frame, needs: [cygnus, cassiopeia, crab] }
  transits: { stage: transits, needs: antenna }
  law: { stage: scan-law, needs: [antenna, transits] }
  fit: { stage: joint-fit, needs: [antenna, law] }
  beam: { stage: beam-frame, needs: [antenna, fit] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [fit, pattern] }
