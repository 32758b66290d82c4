export default { displayName: 'frame-transform', preset: '../../jest.preset.js' };
