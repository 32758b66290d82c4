# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Cassiopeia A alone, which measures the law below the rated range.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  cassiopeia:
    use: parts/joint.yaml
    with: { files: ../data/simulated/cas-a_2025-10-14.csv, source: cas-a }
