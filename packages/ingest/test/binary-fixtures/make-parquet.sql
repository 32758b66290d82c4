CREATE TABLE t AS SELECT TIMESTAMP '2000-04-04 01:00:00' + to_seconds(i) AS time, (156 + 0.5 * (i % 2))::DOUBLE AS frequency_mhz,
  (CASE WHEN i <> 7 THEN 1 + 0.5 * i END)::DOUBLE AS power FROM range(40) r(i);
COPY t TO 'snappy-us.parquet';
COPY (SELECT time::TIMESTAMP_NS AS __index_level_0__, frequency_mhz, power FROM t) TO 'zstd-ns-index.parquet' (COMPRESSION zstd);
COPY (SELECT time::TIMESTAMP_MS AS time, frequency_mhz::DECIMAL(9, 3) AS frequency_mhz, power::DECIMAL(20, 2) AS power FROM t) TO 'gzip-ms-decimal.parquet' (COMPRESSION gzip);
COPY (SELECT time::VARCHAR AS time, frequency_mhz, power, [1, 2] AS list FROM t) TO 'plain-text.parquet' (COMPRESSION uncompressed);
COPY (SELECT time::DATE AS date, time::TIME AS time, frequency_mhz, power FROM t) TO 'date-and-time.parquet';
COPY (SELECT (time::VARCHAR || 'Z')::TIMESTAMPTZ AS time, frequency_mhz, power FROM t) TO 'zoned.parquet';
