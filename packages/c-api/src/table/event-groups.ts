import { type CHeader, header } from './declaration';

const FUNCTIONS = `
  [configUSE_EVENT_GROUPS]
  EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits)
  EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits)
  EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clear, BaseType_t all, TickType_t wait)
  EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t own, EventBits_t all, TickType_t wait)
  EventBits_t xEventGroupGetBitsFromISR(EventGroupHandle_t group)
  void vEventGroupDelete(EventGroupHandle_t group)
  void vEventGroupSetBitsCallback(void *group, uint32_t bits)
  void vEventGroupClearBitsCallback(void *group, uint32_t bits)
  [configUSE_EVENT_GROUPS configSUPPORT_DYNAMIC_ALLOCATION]
  EventGroupHandle_t xEventGroupCreate(void)
  [configUSE_EVENT_GROUPS configSUPPORT_STATIC_ALLOCATION]
  EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *buffer)
  BaseType_t xEventGroupGetStaticBuffer(EventGroupHandle_t group, StaticEventGroup_t **buffer)
  [configUSE_EVENT_GROUPS configUSE_TIMERS INCLUDE_xTimerPendFunctionCall]
  BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken)
  BaseType_t xEventGroupClearBitsFromISR(EventGroupHandle_t group, EventBits_t bits)
  [configUSE_EVENT_GROUPS configUSE_TRACE_FACILITY]
  UBaseType_t uxEventGroupGetNumber(void *group)
  void vEventGroupSetNumber(void *group, UBaseType_t number)
`;

const MACROS = 'xEventGroupGetBits(group) = xEventGroupClearBits(group, 0)';

export const EVENT_GROUPS: CHeader = header('event_groups', FUNCTIONS, MACROS);
