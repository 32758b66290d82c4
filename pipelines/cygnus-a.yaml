# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Cygnus A by the paper's method: the strongest channel is the third support point.
# The recording is simulated.
version: 1
antenna: irkutsk-isr
steps:
  cygnus:
    use: parts/three-point.yaml
    with: { files: ../data/simulated/cyg-a_2025-10-14.csv, source: cyg-a }
