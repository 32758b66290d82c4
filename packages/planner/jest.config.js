export default { displayName: 'planner', preset: '../../jest.preset.js' };
