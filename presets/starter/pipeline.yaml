# yaml-language-server: $schema=../../schemas/pipeline.schema.json
# Paths are relative to this file. `driftbeam stage` lists the stages and their options.
version: 1
antenna: antenna.yaml

steps:
  # Reads the recordings. These are SIMULATED: point the glob at your own files.
  ingest:
    stage: ingest
    with:
      files: simulated/*_*.csv
      # time_zone: Europe/Berlin    # for stamps that name no zone
      # frequency_mhz: 1420         # for files that give no frequency
      # power_unit: dB

  # Marks interference, gaps and faulty channels.
  flag: { stage: flag, needs: ingest }

  # Finds the passes. Unless sources are named, it tries the whole catalogue.
  ephemeris:
    stage: ephemeris
    needs: flag
    # with: { sources: [cyg-a, my-source.yaml] }

  # Turns each source's track into the antenna's own angles.
  antenna-frame: { stage: antenna-frame, needs: ephemeris }

  # Finds each channel's transit, and from them where the beam points.
  transits: { stage: transits, needs: antenna-frame }
  scan-law: { stage: scan-law, needs: [antenna-frame, transits] }

  # Refines direction and shape together over all passes, with error bars.
  joint-fit: { stage: joint-fit, needs: [antenna-frame, scan-law] }

  # Centres the samples on the beam, and measures its widths and sidelobes.
  beam-frame: { stage: beam-frame, needs: [antenna-frame, joint-fit] }
  pattern: { stage: pattern, needs: beam-frame }

  # Writes calibration.json, report.html, the figures and the tables.
  report: { stage: report, needs: [joint-fit, pattern] }
