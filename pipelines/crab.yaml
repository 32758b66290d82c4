# yaml-language-server: $schema=../schemas/pipeline.schema.json
# The Crab alone, which measures the law at the top of the band.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  crab:
    use: parts/joint.yaml
    with: { files: ../data/simulated/tau-a_2025-10-14.csv, source: tau-a }
