export default { displayName: 'solver', preset: '../../jest.preset.js' };
