# One fit to Cygnus A, Cassiopeia A and the Crab, with a branch for each. The recordings are simulated.
version: 1
antenna: irkutsk-isr
steps:
  cygnus: { stage: ingest, with: { files: ../data/simulated/cyg-a_2025-*.csv } }
  cygnus-flags: { stage: flag, needs: cygnus }
  cygnus-sky: { stage: ephemeris, needs: cygnus-flags, with: { sources: [cyg-a] } }

  cassiopeia: { stage: ingest, with: { files: ../data/simulated/cas-a_2025-*.csv } }
  cassiopeia-flags: { stage: flag, needs: cassiopeia }
  cassiopeia-sky: { stage: ephemeris, needs: cassiopeia-flags, with: { sources: [cas-a] } }

  crab: { stage: ingest, with: { files: ../data/simulated/tau-a_2025-*.csv } }
  crab-flags: { stage: flag, needs: crab }
  crab-sky: { stage: ephemeris, needs: crab-flags, with: { sources: [tau-a] } }

  antenna: { stage: antenna-frame, needs: [cygnus-sky, cassiopeia-sky, crab-sky] }
  law: { stage: scan-law, needs: antenna }
  fit: { stage: joint-fit, needs: [antenna, law] }
  beam: { stage: beam-frame, needs: [antenna, fit] }
  pattern: { stage: pattern, needs: beam }
  report: { stage: report, needs: [fit, pattern] }
