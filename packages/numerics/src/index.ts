export * from './gaussian';
export * from './polynomial';
export * from './statistics';
