# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Cygnus A alone, which passes near the middle of the band.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  cygnus:
    use: parts/joint.yaml
    with: { files: ../data/simulated/cyg-a_2025-10-14.csv, source: cyg-a }
