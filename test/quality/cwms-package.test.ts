import { describe, expect, it } from 'vitest'
import { Quality, QualityStringRenderer as Renderer } from '../../kernel/quality'

const PROTECTED_OKAY = -2147483645

describe('QualityStringRenderer', () => {
  it('gives the nine fields in order, with the code as it came', () => {
    expect(JSON.stringify(Renderer.getJSON(2435))).toBe(
      '{"QUALITY_CODE":2435,"SCREENED_ID":"SCREENED","VALIDITY_ID":"OKAY","RANGE_ID":"NO_RANGE","CHANGED_ID":"MODIFIED","REPL_CAUSE_ID":"AUTOMATIC","REPL_METHOD_ID":"LIN_INTERP","TEST_FAILED_ID":"NONE","PROTECTION_ID":"UNPROTECTED"}',
    )
    expect(Renderer.getJSON('-2147483645')).toMatchObject({
      QUALITY_CODE: '-2147483645',
      PROTECTION_ID: 'PROTECTED',
    })
  })

  it('reads each field of an invalid code by itself', () => {
    expect(Renderer.getJSON(2)).toMatchObject({ SCREENED_ID: 'UNSCREENED', VALIDITY_ID: 'OKAY' })
    expect(Renderer.getJSON(7).VALIDITY_ID).toBe('OKAY')
    expect(Renderer.getJSON(0x7f81)).toMatchObject({ REPL_CAUSE_ID: 'NONE', REPL_METHOD_ID: 'NONE' })
    for (const code of [null, NaN])
      expect(Renderer.getJSON(code)).toEqual({ ...Renderer.getJSON(0), QUALITY_CODE: code })
  })

  it('writes every type of string', () => {
    const all = (code) => [0, 1, 2, 3, 4, 5, 6].map((type) => Renderer.getString(code, type))
    expect(all(2435)).toEqual([
      '00000000000000000000100110000011',
      '00000004603',
      '00000983',
      '2435',
      '  ',
      'I',
      '',
    ])
    expect(all(0x80028011 | 0)).toEqual([
      '10000000000000101000000000010001',
      '20000500021',
      '80028011',
      '-2147319791',
      'PR',
      ' ',
      'AM,RC',
    ])
    expect([0, 2, 5, 9, PROTECTED_OKAY].map(Renderer.getSymbolicString)).toEqual([
      ' * ',
      ' * ',
      ' M',
      ' Q',
      'P ',
    ])
    expect([1027, 4995, 9091, 7045].map(Renderer.getSymbolicRevisedString)).toEqual(['A', 'K', 'E', ' '])
    expect(Renderer.getSymbolicTestsString(0x035f8001)).toBe('AM,CV,RC,RM,DM,NI,GL,UD,DS')
    expect(Renderer.toBinaryStringFromBytes(Quality.getBytes(2435))).toBe(all(2435)[0])
    expect(() => Renderer.getString(3, 7)).toThrow('from 0 to 6')
  })

  it('describes and colours a code, saying each thing once', () => {
    expect([0, 2, 3, 2435 + 32768 + 2 ** 31].map(Renderer.getHtmlStringDescription)).toEqual([
      'Quality is not set',
      'Unscreened',
      'Screened, okay',
      'Screened, okay<br>Modified automatically (interpolated)<br>Failed test: fixed limits<br>Protected',
    ])
    expect(Renderer.getColoredHtmlSymbolicString(9)).toBe(
      '&nbsp;<span style="color: black; background: yellow">Q</span>',
    )
    const black = [...Renderer.getDefaultSymbolicFgColorMap()].filter(([, colour]) => colour === 'black')
    expect(black.map(([symbol]) => symbol)).toEqual(['Q', 'P'])
    expect(Renderer.getDefaultSymbolicBgColorMap().get('R')).toBe('red')
  })
})

describe('Quality', () => {
  it.each([
    ['setOkay', 0, 3],
    ['setQuestion', 5, 9],
    ['setMissing', 3, 5],
    ['setReject', 9, 17],
    ['clearOkay', 0, 1],
    ['setProtected', 2, PROTECTED_OKAY],
    ['clearProtected', 2147483651, 3],
    ['setRange2', 96, 64],
    ['setRange0', 99, 3],
    ['setGageList', 0, 4194304],
    ['clearRateOfChange', 131075, 3],
    ['setDifferentValue', 0, 128],
    ['setRevisedManually', 0, 899],
    ['setRevisedAutomatically', 4995 + 14, 4483],
    ['setRevisedToOriginalAccepted', 2048, 1027],
    ['setReplaceLinearInterpolation', 0, 2179],
    ['setReplaceWithMissing', 4995, 7045],
    ['setNoRevision', 2435, 131],
    ['clearHowRevised', 2435, 2179],
    ['setReplaceNoRevision', 2435, 387],
    ['clearQuality', PROTECTED_OKAY, 0],
  ])('%s makes %i into %i, as an integer and as bytes', (name, before, after) => {
    const bytes = Quality.getBytes(before)
    expect(Quality[name](bytes)).toBe(bytes)
    expect([Quality[`${name}_int`](before), Quality.getInteger(bytes)]).toEqual([after, after])
  })

  it.each([
    ['isOkay', [3, PROTECTED_OKAY], [2, 5]],
    ['isNotQuestion', [8, 3], [9]],
    ['isProtected', [PROTECTED_OKAY, 2147483651], [3]],
    ['isNotScreened', [0, 2], [1]],
    ['isRange1', [33], [97, 1]],
    ['isDistributionTest', [33554432], [16777217]],
    ['isRevisedManually', [768], [256, 512]],
    ['isRevisedManuallyCheckAllBits', [899], [768, 7045]],
    ['isKeyboardInput', [4995], [7045]],
    ['isAccepted', [1027], [1024, 1027 + 4096]],
    ['isRevised', [128, 768, 2048], [3, 256]],
    ['isQualityClear', [0], [1, 2 ** 31]],
  ])('%s holds for %j and not for %j', (name, yes, no) => {
    for (const code of [...yes, ...no]) {
      const expected = yes.includes(code)
      expect([Quality[`${name}_int`](code), Quality[name](Quality.getBytes(code))], `${code}`).toEqual([
        expected,
        expected,
      ])
    }
  })

  it('names fields, counts bits from 1, and cleans as the database does', () => {
    expect([Quality.getReplaceMethod_int(2435), Quality.getTestFailed_int(163841)]).toEqual([
      'LIN_INTERP',
      'ABSOLUTE_VALUE+RATE_OF_CHANGE',
    ])
    expect(Quality.setBit_int(3, Quality.PROTECTED_BIT)).toBe(PROTECTED_OKAY)
    expect([
      Quality.clearBit_int(3, Quality.SCREENED_BIT),
      Quality.isBitSet_int(2, 2),
      Quality.isBitClear_int(2, 1),
    ]).toEqual([2, true, true])
    expect([...Quality.getBytes(0x80000983)]).toEqual([128, 0, 9, 131])
    expect([2179, 3457, 18817, 2147483651].map(Quality.cleanQualityInteger)).toEqual([
      2947,
      3201,
      8577,
      PROTECTED_OKAY,
    ])
    expect(() => Quality.setBit_int(3, 0)).toThrow('from 1 to 32')
    expect(() => Quality.isOkay(3)).toThrow('ends in _int')
  })

  it('holds a list, and repairs it once for each write', () => {
    const list = new Quality([0, 5, 0, 3, 7])
    list.setOkay(0)
    list.setQuestion(1)
    list.setMissing(2)
    list.setProtected(3)
    expect(list.getIntQuality()).toEqual([3, 9, 5, PROTECTED_OKAY, 5])
    expect([list.isProtected(3), list.isProtected(0), list.getSize(), list instanceof Quality]).toEqual([
      true,
      false,
      5,
      true,
    ])
    const copy = new Quality(list)
    copy.setIntegerAt(2179, 0)
    expect([copy.getIntegerAt(0), list.getIntegerAt(0)]).toEqual([2947, 3])
    expect(() => list.getIntegerAt(5)).toThrow('the list has 5 codes')
  })

  it('is made from a length, codes or bytes, and prints them', () => {
    expect(new Quality(2).getIntQuality()).toEqual([0, 0])
    expect(new Quality(Uint32Array.of(3, 3, 3, 2147483651)).getIntegerAt(3)).toBe(PROTECTED_OKAY)
    const one = new Quality(Quality.getBytes(2435))
    expect([one.toIntegerString(), one.toHexString(), `${one}`]).toEqual([
      '2435',
      '00000983',
      '00000000000000000000100110000011',
    ])
    expect(() => new Quality(Int32Array.of(2435, 3))).toThrow('read as bytes')
    expect(() => new Quality(-1)).toThrow('made from a length')
  })
})
