export default { displayName: 'ephemeris', preset: '../../jest.preset.js' };
