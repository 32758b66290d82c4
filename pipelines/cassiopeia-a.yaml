# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Cassiopeia A is seen below the rated range, so the three-point method gives a local law.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  cassiopeia:
    use: parts/three-point.yaml
    with: { files: ../data/simulated/cas-a_2025-10-14.csv, source: cas-a }
