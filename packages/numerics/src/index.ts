export * from './cholesky';
export * from './least-squares';
export * from './lobes';
export * from './polynomial';
export * from './profile';
export * from './statistics';
