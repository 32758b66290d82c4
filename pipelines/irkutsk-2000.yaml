# yaml-language-server: $schema=../schemas/pipeline.schema.json
# The calibration of Medvedev, Zavorin, Lebedev, Lubyshev and Nosov: Cygnus A on 4 April 2000, with the support
# points and the source position that they print. All three points are given here, so the law is theirs and is not
# measured; the beam is. The recording is simulated; theirs is not public.
version: 1
antenna: irkutsk-isr
steps:
  cygnus: { stage: ingest, with: { files: ../data/simulated/cyg-a_2000-04-04.csv } }
  sky:
    stage: ephemeris
    needs: cygnus
    with:
      sources:
        - { name: cyg-a, ra: 19.99143h, dec_deg: 40.7377, epoch: of-date, size_arcmin: 1.5 }
  antenna: { stage: antenna-frame, needs: sky }
  law:
    stage: scan-law
    needs: antenna
    with:
      method: three-point
      support_points:
        - { frequency_mhz: 154, scan_deg: 0 }
        - { frequency_mhz: 162, scan_deg: 30 }
        - { frequency_mhz: 157.3594, scan_deg: 10.335 }
  beam: { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam, with: { frequency_mhz: 157.359375 } }
  report: { stage: report, needs: [law, pattern] }
