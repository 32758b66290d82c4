export default { displayName: 'numerics', preset: '../../jest.preset.js' };
