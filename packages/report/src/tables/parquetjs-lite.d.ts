// The library ships no types. These are the parts that parquet.ts uses, as of the pinned version.
declare module 'parquetjs-lite' {
  export interface FieldDefinition {
    type: string;
    optional: boolean;
    statistics: false;
  }

  export interface ColumnBuffer {
    values: ArrayLike<unknown>;
    dlevels: ArrayLike<number>;
    rlevels: ArrayLike<number>;
    count: number;
  }

  interface Writer {
    rowBuffer: {
      rowCount: number;
      pageRowCount: number;
      columnData: Record<string, ColumnBuffer>;
      pages: Record<string, never[]>;
    };
    setMetadata(key: string, value: string): void;
    close(): Promise<void>;
  }

  const library: {
    ParquetSchema: new (fields: Record<string, FieldDefinition>) => object;
    ParquetWriter: {
      openStream(
        schema: object,
        stream: NodeJS.WritableStream,
        options: { useDataPageV2: boolean; pageIndex: boolean },
      ): Promise<Writer>;
    };
  };
  export default library;
}
