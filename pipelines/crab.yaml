# yaml-language-server: $schema=../schemas/pipeline.schema.json
# The Crab is seen next to the upper rated point, so the three-point method gives a local law.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  crab:
    use: parts/three-point.yaml
    with: { files: ../data/simulated/tau-a_2025-10-14.csv, source: tau-a }
